//! Projections, windows, masks, errors of location, rasters and samples.

use pointproc::{Control, Dataset, ErrorKind, MapAxes, Model, Outcome, Projection, Result, Window};
use std::f64::consts::PI;

fn assert_within(found: f64, truth: f64, tolerance: f64) {
    assert!((found - truth).abs() < tolerance, "{found} is not {truth}");
}

fn band() -> Result<Dataset> {
    let pattern = Model::new("minefield")?
        .set_int("n", 400)?
        .set_real("contrast", 12.0)?
        .simulate(None, None)?;
    Dataset::new(pattern.reals("points")?, 2)
}

fn detect(data: &Dataset) -> Result<Outcome> {
    Model::new("detect")?.fit(data, None)
}

#[test]
fn a_sphere_is_projected_as_lambert_did() -> Result<()> {
    let projection = Projection::of_sphere(&[[0.0, 0.0]], 1.0)?;
    let points = projection.forward(&[[90.0, 0.0], [30.0, 40.0]])?;
    assert_within(points[0][0], 2_f64.sqrt(), 1e-9);
    assert_within(projection.distortion(points[0]), 2.0, 1e-6);
    assert_within(projection.bearing(points[0], 90.0), 90.0, 1e-3);
    assert_within(projection.inverse(&points)?[1][1], 40.0, 1e-9);
    assert!(projection.forward(&[])?.is_empty());
    assert_eq!(
        projection
            .forward(&[[0.0, 0.0], [0.0, 95.0]])
            .unwrap_err()
            .row(),
        Some(1)
    );
    Ok(())
}

#[test]
fn positions_come_back_in_degrees() -> Result<()> {
    let places = [[-10.0, 50.0], [-9.0, 50.0], [-9.5, 51.0]];
    let projection = Projection::new(&places)?;
    let mut data = Dataset::new(&projection.forward(&places)?.concat(), 2)?;
    assert!(data
        .set_places(&[[0.0; 2]; 3], &projection, MapAxes::FIRST_TWO)
        .is_err());
    data.set_places(&places, &projection, MapAxes::FIRST_TWO)?;
    let hull = Model::new("hull")?.fit(&data, None)?;
    let corners = hull.unproject("vertex_points", &projection, MapAxes::FIRST_TWO, 0.0)?;
    let first = places[hull.ints("vertices")?[0] as usize];
    assert_within(corners[0], first[0] + 360.0, 1e-7);
    assert_within(corners[1], first[1], 1e-7);
    Ok(())
}

#[test]
fn an_ellipsoid_knows_its_extent() -> Result<()> {
    let ellipse = Window::ellipsoid(&[1.0, 0.0], &[4.0, 0.0, 0.0, 9.0])?;
    assert_within(ellipse.log_volume(), (6.0 * PI).ln(), 1e-9);
    assert_within(ellipse.bounds()[1][1], 3.0, 1e-6);
    assert_eq!(ellipse.contains(&[1.0, 2.9, 3.1, 0.0], 2)?, [true, false]);
    assert_eq!(ellipse.dim(), 2);
    assert!(Window::ellipsoid(&[1.0, 0.0], &[4.0, 0.0]).is_err());
    Ok(())
}

#[test]
fn a_mask_leaves_rows_out() -> Result<()> {
    let mut data = Dataset::new(&[0.0, 0.0, 4.0, 0.0, 0.0, 3.0, 9.0, 9.0], 2)?;
    data.leave_out(&[false, false, false, true])?;
    assert_eq!((data.rows(), data.dim()), (4, 2));
    assert_eq!(
        [2, 3, 4].map(|row| data.uses_row(row)),
        [true, false, false]
    );
    assert_within(data.window()?.volume(), 12.0, 1e-9);
    Ok(())
}

#[test]
fn errors_of_location_thin_a_part() -> Result<()> {
    let mut data = band()?;
    let gross = detect(&data)?.reals("thicknesses")?[0];
    assert!(data.set_errors(&[0.0; 400]).is_err());
    data.set_errors(&[4e-4, 0.0, 0.0, 4e-4].repeat(400))?;
    let net = detect(&data)?.reals("thicknesses")?[0];
    assert_within(gross * gross - net * net, 4e-4, 2e-4);
    Ok(())
}

#[test]
fn a_raster_holds_the_predictions_at_its_centres() -> Result<()> {
    let found = detect(&band()?)?;
    let bounds = [[0.0, 1.0], [0.25, 0.75]];
    assert_eq!(
        found.predict_raster("intensity", &bounds, &[2, 1], None)?,
        found.predict("intensity", &[0.25, 0.5, 0.75, 0.5], 2, None)?
    );
    let failure = |cells: &[usize]| {
        found
            .predict_raster("intensity", &bounds, cells, None)
            .unwrap_err()
            .kind()
    };
    assert_eq!(failure(&[2]), ErrorKind::InvalidArgument);
    assert_eq!(failure(&[usize::MAX, 2]), ErrorKind::OutOfMemory);
    Ok(())
}

#[test]
fn a_sample_has_the_fits_share_of_feature() -> Result<()> {
    let found = detect(&band()?)?;
    let (coords, labels) = found.sample(2000, 7, None)?;
    let share = labels.iter().filter(|&&label| label > 0).count() as f64 / 2000.0;
    assert_within(
        share,
        found.reals("probability")?.iter().sum::<f64>() / 400.0,
        0.05,
    );
    assert_eq!(coords.len(), 4000);
    let threaded = Control::new()?.with_threads(2);
    assert_eq!(coords, found.sample(2000, 7, Some(threaded))?.0);
    assert_ne!(coords, found.sample(2000, 8, None)?.0);
    Ok(())
}
