use crate::sandbox::Sandbox;

#[test]
fn frames_show_each_simulation_and_leave_the_world_as_it_is() {
    let (sandbox, small) =
        (Sandbox::new(), "--size 96x48 --set world.grid=128 --set gray_scott.steps=30 --set ising.sweeps=5");
    sandbox.succeeds(&format!("generate {small} -o plain"));
    sandbox.succeeds(&format!("generate {small} -o watched --frames frames"));
    assert!(sandbox.files("plain") == sandbox.files("watched"));
    let frames = sandbox.files("frames");
    for stage in ["annealing", "pattern", "erosion"] {
        let count = frames.keys().filter(|name| name.to_str().unwrap().starts_with(stage)).count();
        let [first, last] = [0, count - 1].map(|number| sandbox.get(&format!("frames/{stage}-{number:04}.png")));
        // Bytes 16 to 24 are the size.
        assert!(count >= 10 && first != last && first[16..24] == last[16..24], "{stage}");
    }
}

#[test]
fn earlier_frames_are_replaced_only_with_force_and_other_files_never() {
    let (sandbox, bake) = (Sandbox::new(), "generate dungeon --size 32 --set ising.sweeps=2 -o out");
    sandbox.succeeds("generate four-equations --size 32 --set gray_scott.steps=3 -o first --frames frames");
    let frame = sandbox.get("frames/pattern-0000.png");
    png::Decoder::new(std::io::Cursor::new(&frame)).read_info().unwrap().finish().unwrap();
    // A frame that was given another name is the user's too.
    let mine = [("notes.png", &b"mine"[..]), ("erosion-2024.png", b"mine"), ("annealing-9000.png", &frame)];
    mine.iter().for_each(|(name, bytes)| sandbox.put(&format!("frames/{name}"), bytes));
    sandbox.fails(&format!("{bake} --frames frames"), 2, "already holds frames");
    sandbox.fails(&format!("{bake} --frames frames/notes.png"), 2, "frames cannot go in");
    sandbox.fails(&format!("{bake} --frames out/frames"), 2, "a folder beside it");
    sandbox.fails(&format!("{bake} --frames other/../out/frames"), 2, "a folder beside it");
    sandbox.fails("generate --coast frames/pattern-0000.png --frames frames --force", 2, "is the input");
    sandbox.succeeds(&format!("{bake} --frames frames --force"));
    assert!(!sandbox.path("frames/pattern-0000.png").exists());
    assert!(mine.iter().all(|(name, bytes)| sandbox.get(&format!("frames/{name}")) == *bytes));

    let mut edited = sandbox.get("frames/annealing-0000.png");
    edited[60] ^= 1;
    sandbox.put("frames/annealing-0000.png", edited);
    sandbox.fails(&format!("{bake} --frames frames --force"), 2, "annealing-0000.png, which Landkiln has no record");
}
