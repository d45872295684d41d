//! Runs `detect` on the longitudes, latitudes and depths of a simulated catalogue of earthquakes.

use pointproc::{Dataset, MapAxes, Model, Projection, Result, Window};

const KM_PER_DEGREE: f64 = 111.0;

/// Every other event is moved to a fault 0.4 km thick, which strikes east and dips at 60 degrees.
fn simulate_catalogue() -> Result<Vec<f64>> {
    let region = Window::from_bounds(&[[-118.0, -117.5], [35.5, 36.0], [0.0, 15.0]])?;
    let scattered = Model::new("uniform")?.simulate(Some(&region), None)?;
    let mut events = scattered.reals("points")?.to_vec();
    for event in events.chunks_mut(3).step_by(2) {
        let km_north = (7.5 - event[2]) / 60_f64.to_radians().tan() + (event[1] - 35.75);
        event[1] = 35.75 + km_north / KM_PER_DEGREE;
    }
    Ok(events)
}

fn main() -> Result<()> {
    let mut events = simulate_catalogue()?;
    let places: Vec<[f64; 2]> = events.chunks(3).map(|event| [event[0], event[1]]).collect();
    let projection = Projection::new(&places)?;
    for (event, point) in events.chunks_mut(3).zip(projection.forward(&places)?) {
        event[..2].copy_from_slice(&point);
    }
    let mut data = Dataset::new(&events, 3)?;
    data.set_places(&places, &projection, MapAxes::FIRST_TWO)?;
    let fit = Model::new("detect")?
        .set_int("depth", 1)?
        .fit(&data, None)?;

    let centres = fit.unproject("part_centres", &projection, MapAxes::FIRST_TWO, -180.0)?;
    let strikes = fit.unproject("strikes", &projection, MapAxes::FIRST_TWO, -180.0)?;
    let dips = fit.reals("dips")?;
    for (part, kind) in fit.texts("part_kinds")?.iter().enumerate() {
        let centre = &centres[3 * part..];
        println!(
            "a {kind} at longitude {:.2}, latitude {:.2}, depth {:.1} km: strike {:.0}, dip {:.0}",
            centre[0], centre[1], centre[2], strikes[part], dips[part]
        );
    }
    Ok(())
}
