use pointproc::{Control, Dataset, ErrorKind, Model, Outcome, Outside, Result, Window};
use std::fmt::Debug;
use std::panic::{catch_unwind, AssertUnwindSafe};
use std::thread;

const ROWS: usize = 400;
const CENTRE_AND_CORNER: [f64; 4] = [0.5, 0.5, 0.1, 0.9];

fn minefield() -> Result<Outcome> {
    Model::new("minefield")?
        .set_int("n", ROWS as i64)?
        .set_real("contrast", 12.0)?
        .simulate(None, None)
}

fn band() -> Result<Dataset> {
    Dataset::new(minefield()?.reals("points")?, 2)
}

fn fit(data: &Dataset, control: Option<Control>) -> Result<Outcome> {
    Model::new("mixture")?
        .set_int("max_features", 1)?
        .fit(data, control)
}

fn failure<T: Debug>(result: Result<T>) -> ErrorKind {
    result.unwrap_err().kind()
}

fn assert_near(found: f64, truth: f64) {
    assert!((found - truth).abs() < 1e-9, "{found} is not {truth}");
}

#[test]
fn fields_of_every_type_are_read() -> Result<()> {
    let found = Model::new("mixture")?
        .set_text("covariance", "unconstrained")?
        .set_reals("start_means", &[0.5, 0.5])?
        .fit(&band()?, None)?;
    assert_eq!(found.int("n_features")?, 1);
    assert_eq!(found.text("covariance")?, "unconstrained");
    assert_eq!(found.ints("label")?.len(), ROWS);
    assert_eq!(found.shape("covariances")?, [1, 2, 2]);
    assert!(found.shape("bic")?.is_empty());
    assert!(found
        .texts("candidate_status")?
        .contains(&found.text("status")?));
    assert!(pointproc::version().starts_with("1."));
    Ok(())
}

#[test]
fn errors_have_a_kind_a_message_and_a_row() -> Result<()> {
    let misspelt = Model::new("mixtur").unwrap_err();
    assert_eq!(
        (misspelt.kind(), misspelt.row()),
        (ErrorKind::UnknownName, None)
    );
    assert!(misspelt.to_string().contains("mixture"));
    let not_finite = Dataset::new(&[0.0, 0.0, 1.0, f64::NAN], 2).unwrap_err();
    assert_eq!(
        (not_finite.kind(), not_finite.row()),
        (ErrorKind::BadData, Some(1))
    );
    assert_eq!(
        failure(Model::new("knn")?.set_int("k", -1)),
        ErrorKind::OutOfRange
    );
    assert_eq!(failure(minefield()?.ints("points")), ErrorKind::WrongType);
    assert_eq!(
        failure(Model::new("knn")?.simulate(None, None)),
        ErrorKind::Unsupported
    );
    Ok(())
}

#[test]
fn what_c_would_misread_is_refused() -> Result<()> {
    assert_eq!(failure(Model::new("knn\0")), ErrorKind::InvalidArgument);
    assert_eq!(
        failure(Dataset::new(&[1.0; 5], 2)),
        ErrorKind::InvalidArgument
    );
    assert_eq!(failure(Dataset::new(&[], 0)), ErrorKind::InvalidArgument);
    assert_eq!(failure(band()?.set_marks(&[])), ErrorKind::InvalidArgument);
    assert!(Window::from_bounds(&[]).is_err() && Window::polygon(&[&[]]).is_err());
    Ok(())
}

#[test]
fn windows_have_their_volumes() -> Result<()> {
    assert_near(
        Window::from_bounds(&[[1.0, 3.0], [0.0, 5.0]])?.volume(),
        10.0,
    );
    assert_near(
        Window::ball(&[7.0, 7.0], 1.0)?.volume(),
        std::f64::consts::PI,
    );
    assert_near(
        Window::hull(&[0.0, 0.0, 4.0, 0.0, 0.0, 3.0], 2)?.volume(),
        6.0,
    );
    let square = [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]];
    let hole = [[1.0, 1.0], [3.0, 1.0], [1.0, 3.0]];
    assert_near(Window::polygon(&[&square, &hole])?.volume(), 14.0);
    Ok(())
}

#[test]
fn a_window_refuses_or_leaves_out_points() -> Result<()> {
    let mut data = Dataset::new(&[0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 9.0, 9.0], 2)?;
    let disc = Window::ball(&[0.0, 0.0], 2.0)?;
    assert_eq!(
        data.set_window(&disc, Outside::Refuse).unwrap_err().row(),
        Some(3)
    );
    data.set_window(&disc, Outside::LeaveOut)?;
    drop(disc);
    data.estimate_window("tight-hull")?;
    assert_near(
        Model::new("voronoi")?.fit(&data, None)?.real("volume")?,
        0.5,
    );
    Ok(())
}

#[test]
fn marks_weights_and_rounding_reach_the_fit() -> Result<()> {
    let pattern = minefield()?;
    let truth = pattern.ints("truth")?.iter().enumerate();
    let marks: Vec<f64> = truth
        .map(|(row, &mine)| mine as f64 + (row % 7) as f64 / 3.0)
        .collect();
    let mut data = band()?;
    data.set_marks(&marks)?;
    data.set_weights(&[2.0; ROWS])?;
    data.set_rounding(&[0.001, 0.0])?;
    let found = fit(&data, None)?;
    assert!(found.real("mark_slope")? > 0.0);
    assert_near(found.real("total_weight")?, 2.0 * ROWS as f64);
    assert_near(found.real("resolution")?, 0.001);
    Ok(())
}

#[test]
fn predictions_tell_the_band_from_clutter() -> Result<()> {
    let found = fit(&band()?, None)?;
    assert_eq!(
        found.predict("label", &CENTRE_AND_CORNER, 2, None)?,
        [1.0, 0.0]
    );
    assert!(found.predict("label", &[], 2, None)?.is_empty());
    Ok(())
}

#[test]
fn saved_bytes_predict_the_same() -> Result<()> {
    let found = fit(&band()?, None)?;
    let bytes = found.to_bytes(Some("in metres"))?;
    let restored = Outcome::from_bytes(&bytes)?;
    assert_eq!(restored.note()?, "in metres");
    assert_eq!(restored.to_bytes(None)?, bytes);
    assert_eq!(
        restored.predict("intensity", &CENTRE_AND_CORNER, 2, None)?,
        found.predict("intensity", &CENTRE_AND_CORNER, 2, None)?
    );
    assert_eq!(
        failure(Outcome::from_bytes(&bytes[..bytes.len() - 1])),
        ErrorKind::BadData
    );
    Ok(())
}

#[test]
fn progress_rises() -> Result<()> {
    let mut shares = Vec::new();
    let control = Control::new()?.on_progress(|stage, done| {
        assert!(!stage.is_empty());
        shares.push(done);
    });
    fit(&band()?, Some(control))?;
    assert!(shares.first() < shares.last());
    assert!(shares.windows(2).all(|pair| pair[0] <= pair[1]));
    Ok(())
}

#[test]
fn another_thread_cancels() -> Result<()> {
    let control = Control::new()?;
    let stopper = control.stopper();
    let control = control.on_progress(|_, _| {
        thread::scope(|scope| drop(scope.spawn(|| stopper.cancel())));
    });
    assert_eq!(failure(fit(&band()?, Some(control))), ErrorKind::Cancelled);
    Ok(())
}

#[test]
fn finishing_early_gives_an_answer() -> Result<()> {
    let control = Control::new()?;
    control.stopper().finish_early();
    assert_eq!(fit(&band()?, Some(control))?.int("converged")?, 0);
    Ok(())
}

#[test]
fn a_panic_in_progress_resumes_after_the_call() -> Result<()> {
    let data = band()?;
    let mut calls = 0;
    let control = Control::new()?.on_progress(|_, _| {
        calls += 1;
        panic!("from the closure");
    });
    let panic = catch_unwind(AssertUnwindSafe(|| fit(&data, Some(control)))).unwrap_err();
    assert_eq!(panic.downcast_ref(), Some(&"from the closure"));
    assert_eq!(calls, 1);
    Ok(())
}

#[test]
fn threads_share_a_dataset() -> Result<()> {
    let data = band()?;
    let score = || fit(&data, None)?.real("bic");
    let (theirs, ours) = thread::scope(|scope| {
        let other = scope.spawn(score);
        let ours = score();
        (other.join().unwrap(), ours)
    });
    assert_eq!(theirs?, ours?);
    Ok(())
}
