//! Simulates a thin band of points among clutter, and finds it.

use pointproc::{Control, Dataset, Model, Outside, Window};

fn main() -> pointproc::Result<()> {
    let field = Window::from_bounds(&[[0.0, 100.0], [0.0, 100.0]])?;
    let pattern = Model::new("minefield")?
        .set_real("angle", 45.0)?
        .set_real("length", 0.85)?
        .set_real("width", 0.04)?
        .set_real("contrast", 12.0)?
        .simulate(Some(&field), None)?;

    let mut data = Dataset::new(pattern.reals("points")?, 2)?;
    data.set_window(&field, Outside::Refuse)?;
    let control =
        Control::new()?.on_progress(|stage, done| eprintln!("{:3.0}% {stage}", 100.0 * done));
    let fit = Model::new("mixture")?
        .set_int("max_features", 1)?
        .fit(&data, Some(control))?;

    for ends in fit.reals("segments")?.chunks(4) {
        println!(
            "a feature from ({:.0}, {:.0}) to ({:.0}, {:.0})",
            ends[0], ends[1], ends[2], ends[3]
        );
    }
    Ok(())
}
