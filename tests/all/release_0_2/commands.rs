//! Commands, flags and their values.

use super::lines;
use crate::maps;
use crate::sandbox::Sandbox;

#[test]
fn the_stored_command_lines_use_every_flag() {
    let used = [lines("commands.txt"), lines("routes.txt")].concat();
    let commands = lines("flags.txt");
    assert_eq!(commands.len(), 11);
    for line in &commands {
        let command = line.split(' ').next();
        let own = || used.iter().filter(|used| used.split(' ').next() == command).flat_map(|used| used.split(' '));
        assert_eq!(line.split(' ').find(|flag| own().all(|word| word != *flag)), None, "{command:?}");
    }
}

#[test]
fn every_stored_command_line_does_what_it_did() {
    let (sandbox, size) = (Sandbox::new(), [24, 16]);
    let hills = maps::words(&maps::hills(size));
    sandbox.put("hills.png", maps::png16(size, &hills));
    sandbox.put("hills.r16", maps::r16(&hills));
    sandbox.put("big.r16", hills.iter().flat_map(|height| height.to_be_bytes()).collect::<Vec<_>>());
    for (name, [red, green]) in [("terrarium.png", [128, 100]), ("colours.png", [1, 140])] {
        let colours: Vec<u8> = hills.iter().flat_map(|height| [red, green, (height >> 8) as u8]).collect();
        sandbox.put(name, maps::png(size, &colours, |png| png.set_color(png::ColorType::Rgb)));
    }
    sandbox.put("gentle.toml", "extends = 'erosion'\ndroplets.per_cell = 0.5");
    for line in lines("commands.txt") {
        let (arguments, outcome) = line.split_once(" => ").unwrap();
        if let Some(words) = outcome.strip_prefix('"') {
            let ran = sandbox.succeeds(arguments);
            assert!((ran.stdout + &ran.stderr).contains(words.trim_end_matches('"')), "{line}");
        } else {
            assert!(!sandbox.path(outcome).exists(), "{line}");
            // Textures of the usual size would take longer than all the rest.
            let is_engine = ["--to un", "--to godot"].iter().any(|target| arguments.contains(target));
            sandbox.succeeds(&format!("{arguments}{}", if is_engine { " --texture-size 8" } else { "" }));
            assert!(sandbox.path(outcome).metadata().is_ok_and(|file| file.len() > 0), "{line}");
        }
    }
}
