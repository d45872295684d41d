//! Finds the shared library through pkg-config.

use std::process::Command;

fn main() {
    println!("cargo:rerun-if-env-changed=PKG_CONFIG_PATH");
    let found = Command::new("pkg-config")
        .args(["--variable=libdir", "pointproc >= 1.1"])
        .output()
        .expect("pkg-config is needed to find pointproc");
    assert!(
        found.status.success(),
        "pointproc was not found: install it, and add the folder of pointproc.pc to PKG_CONFIG_PATH"
    );
    let folder = String::from_utf8_lossy(&found.stdout).replace("\\ ", " ");
    println!("cargo:rustc-link-search=native={}", folder.trim_end());
    println!("cargo:rustc-link-lib=pointproc");
}
