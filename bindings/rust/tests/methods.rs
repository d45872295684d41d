//! Listing the methods, their options and their fields.

use pointproc::{Dataset, ErrorKind, Method, Model, Result, Role, ValueType};

#[test]
fn methods_and_processes_are_listed_apart() -> Result<()> {
    assert!(Method::all().any(|method| method.name() == "detect"));
    assert!(Method::processes().any(|process| process.name() == "minefield"));
    assert!(Method::find_process("minefield")?.help().contains("mined"));
    assert_eq!(
        Method::find("detekt").unwrap_err().kind().name(),
        "PP_UNKNOWN_NAME"
    );
    assert_eq!(ErrorKind::Failed.name(), "PP_FAILED");
    assert_eq!(pointproc::version_number() / 10000, 1);
    Ok(())
}

#[test]
fn options_are_described() -> Result<()> {
    let detect = Method::find("detect")?;
    let rate = detect.option("error_rate")?;
    assert_eq!(
        (rate.value_type(), rate.default_value(), rate.range()),
        (ValueType::Real, Some(0.05), 0.0..=1.0)
    );
    assert!(rate.help().contains("false"));
    assert_eq!(detect.option("scale")?.default_value(), None);
    assert!(detect.options().any(|option| option.name() == "depth"));
    assert_eq!(
        Method::find("uniformity")?.option("test")?.choices().next(),
        Some("combined")
    );
    Ok(())
}

#[test]
fn fields_are_described() -> Result<()> {
    let detect = Method::find("detect")?;
    let dips = detect.field("dips")?;
    assert_eq!(
        (dips.role(), dips.subject(), dips.shape()),
        (Role::Dip, Some("strikes"), "parts")
    );
    assert!(dips.help().contains("Degrees") && !dips.is_per_point() && !dips.is_bulk());
    let label = detect.field("label")?;
    assert_eq!(
        (label.value_type(), label.subject()),
        (ValueType::Int, None)
    );
    assert!(label.is_per_point() && label.is_bulk());
    assert!(detect
        .predictions()
        .any(|quantity| quantity.role() == Role::ClutterIntensity));
    Ok(())
}

#[test]
fn an_outcome_has_every_field_of_its_method() -> Result<()> {
    let square = Dataset::new(&[0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 1.0, 1.0], 2)?;
    let cells = Model::new("voronoi")?
        .set_int("polygons", 1)?
        .reset("polygons")?
        .fit(&square, None)?;
    assert_eq!(cells.method().name(), "voronoi");
    assert!(cells
        .method()
        .fields()
        .all(|field| cells.shape(field.name()).is_ok()));
    assert!(cells.ints("ring_sizes")?.is_empty());
    Ok(())
}
