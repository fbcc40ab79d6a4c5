//! `landkiln doctor`, and the checksums that it holds.

use super::pin::REPIN;
use crate::sandbox::Sandbox;

const PINS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/checkup.txt");

#[test]
fn the_doctor_finds_the_best_adapter_right_and_times_its_passes() {
    let name = &crate::maps::GPU.adapter().name;
    let output = Sandbox::new().command("doctor --checksums --adapter").arg(name).output().unwrap();
    let report = String::from_utf8(output.stdout).unwrap();
    let is_step = |line: &&str| line.split_once(' ').is_some_and(|own| u32::from_str_radix(own.0, 16).is_ok());
    let first_adapter = report.split("\n\n").nth(1).unwrap();
    let steps: String = first_adapter.lines().filter(is_step).map(|line| format!("{line}\n")).collect();
    if std::env::var_os(REPIN).is_some() {
        return std::fs::write(PINS, steps).unwrap();
    }
    assert_eq!(steps, std::fs::read_to_string(PINS).unwrap(), "If that is meant, run scripts/repin");
    let right = format!("right in all {} steps", steps.lines().count());
    let told = [name, &right, "million cell-steps a second", "droplets", "island"];
    assert!(output.status.success() && told.iter().all(|words| report.contains(words)), "{report}");
}

#[test]
fn with_no_adapter_the_doctor_says_what_to_install() {
    Sandbox::without_driver().fails("doctor", 3, "mesa-vulkan-drivers");
}
