//! What `Job::erode` claims.

use std::sync::Mutex;

use landkiln::{Cancel, Error, Event, HeightMap, Job, Layer, ReadOptions, Recipe};

use crate::maps::{self, GPU};

fn recipe(settings: &[(&str, &str)]) -> Recipe {
    let mut recipe = Recipe::erosion();
    for (key, value) in settings {
        recipe.set(key, value).unwrap();
    }
    recipe
}

fn hills(size: [u32; 2], cell_m: f64, base_m: f32) -> Vec<f32> {
    maps::hills(size).iter().map(|share| base_m + 12.0 * cell_m as f32 * share).collect()
}

fn metres(file: impl AsRef<std::path::Path>) -> Vec<f32> {
    HeightMap::open(file, &ReadOptions::default()).unwrap().metres().unwrap()
}

fn eroded(job: Job, size: [u32; 2], cell_m: f64, heights: &[f32]) -> Vec<f32> {
    let (folder, map) = (tempfile::tempdir().unwrap(), HeightMap::from_metres(size, cell_m, heights.to_vec()).unwrap());
    job.erode(&GPU, &map, folder.path().join("out.tif")).unwrap();
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1, "only the output is left");
    metres(folder.path().join("out.tif"))
}

fn rms(a: &[f32], b: &[f32]) -> f32 {
    assert_eq!(a.len(), b.len());
    (a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f32>() / a.len() as f32).sqrt()
}

#[test]
fn the_root_mean_square_sees_one_changed_cell() {
    assert_eq!(rms(&[1.0; 4], &[1.0, 1.0, 7.0, 1.0]), 3.0);
}

#[test]
fn every_shape_is_eroded_and_comes_back_exactly_with_no_droplets() {
    for size in [[2, 2], [257, 129], [300, 1], [1, 300]] {
        let before = hills(size, 10.0, 100.0);
        assert_eq!(eroded(Job::new(&recipe(&[("droplets.per_cell", "0")])), size, 10.0, &before), before);
        let change = rms(&eroded(Job::new(&recipe(&[])), size, 10.0, &before), &before);
        assert!(change < 30.0 && (change > 1.0 || size == [2, 2]), "{size:?} changed by {change} m");
    }
}

#[test]
fn the_tiling_does_not_show_across_rounds_rungs_and_voids() {
    let (size, recipe) = ([771, 263], recipe(&[("droplets.per_cell", "0.7"), ("erosion.coarsest_m", "8")]));
    let mut before = hills(size, 2.0, 0.0);
    before.chunks_mut(771).skip(240).take(20).for_each(|row| row[240..270].fill(f32::NAN));
    let [whole, tiled] = [2048, 256].map(|side| eroded(Job::new(&recipe).tile(side), size, 2.0, &before));
    assert!(whole.iter().zip(&tiled).all(|(a, b)| a.to_bits() == b.to_bits()));
    assert!(whole.iter().zip(&before).all(|(after, before)| after.is_nan() == before.is_nan()));
    assert!(rms(&whole[..771 * 240], &before[..771 * 240]) > 0.1);
}

#[test]
fn land_below_sea_level_erodes_as_any_other_unless_it_is_declared_sea() {
    let (size, [high, low]) = ([64, 64], [1024.0, -1024.0].map(|base| hills([64, 64], 30.0, base)));
    let change = |before: &[f32], settings| rms(&eroded(Job::new(&recipe(settings)), size, 30.0, before), before);
    assert!((change(&low, &[]) / change(&high, &[]) - 1.0).abs() < 0.05);
    assert_eq!(change(&low, &[("droplets.sea", "true")]), 0.0);
}

#[test]
fn a_bowl_keeps_its_volume_and_wear_and_deposit_add_up_to_the_change() {
    let (size, folder) = ([256, 256], tempfile::tempdir().unwrap());
    // Level ground all round keeps droplets from the edge.
    let before = maps::cells(size, |x, y| (3.0 * (x - 128.0).hypot(y - 128.0)).min(200.0).round());
    let map = HeightMap::from_metres(size, 6.0, before.clone()).unwrap();
    for (coarsest_m, most_lost) in [("0", 0.0), ("12", 0.001)] {
        let job = Job::new(&recipe(&[("erosion.coarsest_m", coarsest_m)])).layers(&[Layer::Wear, Layer::Deposit]);
        job.force(true).erode(&GPU, &map, folder.path().join("b.tif")).unwrap();
        let [after, wear, deposit] =
            ["b.tif", "b.wear.tif", "b.deposit.tif"].map(|name| metres(folder.path().join(name)));
        assert!(
            (0..before.len())
                .all(|at| before[at] - wear[at] + deposit[at] == after[at] && wear[at] * deposit[at] == 0.0)
        );
        let [worn, laid] = [wear, deposit].map(|layer| layer.into_iter().map(f64::from).sum::<f64>());
        assert!(worn > 10_000.0 && (worn - laid).abs() <= most_lost * worn, "{worn} worn, {laid} laid down");
    }
}

#[test]
fn the_ladder_makes_a_fine_map_erode_like_a_coarse_one() {
    let cone = |side: u32| {
        let at = move |cell: f32| (cell + 0.5) / side as f32 - 0.5;
        maps::cells([side; 2], move |x, y| (0.4 - at(x).hypot(at(y))).max(0.0) * 1500.0)
    };
    let change = |side: u32, coarsest_m| {
        let job = Job::new(&recipe(&[("erosion.coarsest_m", coarsest_m), ("droplets.per_cell", "0.5")]));
        rms(&eroded(job, [side; 2], 3072.0 / f64::from(side), &cone(side)), &cone(side))
    };
    let (coarse, ladder, plain) = (change(128, "24"), change(512, "24"), change(512, "0"));
    assert!((0.9..1.7).contains(&(ladder / coarse)) && plain < 0.4 * coarse, "{coarse} {ladder} {plain}");
}

#[test]
fn the_most_droplets_leave_no_spike() {
    let (size, before) = ([48, 48], hills([48, 48], 30.0, 0.0));
    let after = eroded(Job::new(&recipe(&[("droplets.per_cell", "64")])), size, 30.0, &before);
    assert!(rms(&after, &before) > 5.0);
    for at in (48..47 * 48).filter(|at| (1..47).contains(&(at % 48))) {
        let rises = [at - 1, at + 1, at - 48, at + 48].map(|other| after[other] - after[at]);
        assert!(rises.iter().any(|&rise| rise > -7.5) && rises.iter().any(|&rise| rise < 7.5), "{rises:?} at {at}");
    }
}

/// A smooth round hill on cells of 8 m, with slopes up to 0.6.
fn dome(side: u32) -> Vec<f32> {
    let share = |cell: f32| (cell + 0.5) / side as f32 - 0.5;
    maps::cells([side; 2], |x, y| 1.6 * side as f32 * (-12.0 * (share(x).powi(2) + share(y).powi(2))).exp())
}

/// The cells of a square map that lie below, or stand above, all eight neighbours.
fn pits_and_spikes(heights: &[f32]) -> usize {
    let side = heights.len().isqrt();
    let is_lone = |&at: &usize| {
        let around = [1, side - 1, side, side + 1].map(|step| [heights[at - step], heights[at + step]]);
        let mut around = around.as_flattened().iter();
        around.clone().all(|&other| other > heights[at]) || around.all(|&other| other < heights[at])
    };
    (side..side * (side - 1)).filter(|at| (1..side - 1).contains(&(at % side))).filter(is_lone).count()
}

/// The root mean square by which the change on a dome's flank departs from that just up and down the slope, in metres.
/// A gully runs down the slope, and so counts for little. A lump does not.
fn lumpiness_m(after: &[f32], before: &[f32]) -> f32 {
    let side = after.len().isqrt();
    let change = |at: usize| after[at] - before[at];
    let bulge = |at: usize| {
        let [x, y] = [at % side, at / side].map(|cell| (cell as f32 + 0.5) / side as f32 - 0.5);
        let [east, south] = [x, y].map(|part| (part / x.hypot(y) * side as f32 / 32.0).round() as isize);
        let beside = |sign: isize| change(at.wrapping_add_signed(sign * (south * side as isize + east)));
        (0.125..0.42).contains(&x.hypot(y)).then(|| change(at) - (beside(1) + beside(-1)) / 2.0)
    };
    let bulges: Vec<_> = (0..after.len()).filter_map(bulge).collect();
    rms(&bulges, &vec![0.0; bulges.len()])
}

#[test]
fn no_key_leaves_pits_spikes_or_lumps_and_each_keeps_its_sense() {
    let wear_m = |side: u32, settings: &[(&str, &str)]| {
        let before = dome(side);
        let after = eroded(Job::new(recipe(settings).set("seed", 1).unwrap()), [side; 2], 8.0, &before);
        let (lone, lumps_m, wear_m) = (pits_and_spikes(&after), lumpiness_m(&after, &before), rms(&after, &before));
        assert!(lone <= 5, "{lone} pits and spikes with {settings:?}");
        assert!(lumps_m < 0.15 + 0.6 * wear_m, "lumps of {lumps_m} m in {wear_m} m of wear with {settings:?}");
        wear_m
    };
    let usual_m = wear_m(128, &[]);
    for (key, gentle, harsh) in [
        ("droplets.per_cell", "0.1", "8"),
        ("droplets.life", "1", "64"),
        ("droplets.gravity", "0.1", "30"),
        ("droplets.friction", "2", "0"),
        ("droplets.capacity", "0", "8"),
        ("droplets.erosion", "0", "1"),
        ("droplets.evaporation", "1", "0"),
        ("droplets.hardness", "1", "0"),
    ] {
        let [gentle_m, harsh_m] = [gentle, harsh].map(|value| wear_m(128, &[(key, value)]));
        assert!(gentle_m < usual_m && usual_m < harsh_m, "{key} wears {gentle_m}, {usual_m} and {harsh_m} m");
    }
    for settings in [
        &[("droplets.radius", "6"), ("droplets.hardness_variation", "0")][..],
        &[("droplets.radius", "1.5"), ("droplets.erosion", "1"), ("droplets.deposition", "1")],
        &[("droplets.deposition", "0"), ("droplets.capacity", "3"), ("erosion.coarsest_m", "0")],
        &[("droplets.hardness", "0.8"), ("droplets.hardness_variation", "1"), ("droplets.capacity", "3")],
    ] {
        assert!(wear_m(128, settings) > usual_m / 2.0, "{settings:?}");
    }
    assert!(wear_m(256, &[("droplets.hardness_variation", "1"), ("erosion.coarsest_m", "130")]) > usual_m);
}

#[test]
fn an_interrupted_erosion_leaves_the_old_file_and_resumes_to_the_same_heights() {
    let (size, folder, recipe) = ([300, 40], tempfile::tempdir().unwrap(), recipe(&[]));
    let (before, file) = (hills(size, 8.0, 0.0), folder.path().join("out.tif"));
    let map = HeightMap::from_metres(size, 8.0, before.clone()).unwrap();
    std::fs::write(&file, "earlier").unwrap();
    let stop = |recipe: &Recipe, at: f64| {
        let cancel = Cancel::new();
        let job = Job::new(recipe).force(true).cancel(cancel.clone()).on_event(move |event| match event {
            Event::Progress { done, .. } if *done > at => cancel.cancel(),
            _ => (),
        });
        assert!(matches!(job.erode(&GPU, &map, &file), Err(Error::Cancelled)));
        assert_eq!(std::fs::read(&file).unwrap(), b"earlier");
    };
    // What another seed left must not be taken up.
    stop(recipe.clone().set("seed", 9).unwrap(), 0.8);
    stop(&recipe, 0.5);
    let report = Job::new(&recipe).force(true).erode(&GPU, &map, &file).unwrap();
    assert!(report.tiles < 4, "{} of 6 rounds were run again", report.tiles);
    assert_eq!(metres(&file), eroded(Job::new(&recipe), size, 8.0, &before));
    assert_ne!(metres(&file), before);
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn what_a_16_bit_file_cannot_hold_is_noted() {
    let (folder, notes) = (tempfile::tempdir().unwrap(), Mutex::new(String::new()));
    std::fs::write(folder.path().join("a.exr"), maps::exr([4, 1], &[-20.5, 50.0, f32::NAN, 99.5])).unwrap();
    let job = Job::new(&recipe(&[("droplets.per_cell", "0")])).force(true).on_event(|event| {
        if let Event::Note(note) = event {
            notes.lock().unwrap().push_str(note)
        }
    });
    let write = |options: ReadOptions| {
        let map = HeightMap::open(folder.path().join("a.exr"), &options).unwrap();
        job.erode(&GPU, &map, folder.path().join("b.r16")).unwrap();
        (std::mem::take(&mut *notes.lock().unwrap()), std::fs::read(folder.path().join("b.r16")).unwrap())
    };
    let (said, _) = write(ReadOptions::default());
    assert!(["are -21 to 100 m", "voids", "4x1"].iter().all(|part| said.contains(part)) && !said.contains("clipped"));
    let (said, bytes) = write(ReadOptions::default().range(0.0, 200.0));
    assert!(said.contains("clipped in 1 "), "{said}");
    assert_eq!(bytes[..4], maps::r16(&[0, 16384]));
}

#[test]
#[ignore = "takes over 2 GiB of memory"]
fn the_droplet_pass_takes_its_largest_field_and_erodes_it_as_it_does_a_strip() {
    const SIDE: usize = 8192;
    let recipe = recipe(&[("droplets.per_cell", "0.2"), ("droplets.life", "8"), ("droplets.hardness_variation", "0")]);
    // The first columns of each row, which lie beyond the reach of the east edge.
    let west = |cells: &[f32]| cells.chunks(cells.len() / SIDE).flat_map(|row| &row[..64]).copied().collect::<Vec<_>>();
    let [(_, whole), (before, strip)] = [SIDE as u32, 128].map(|columns| {
        let size = [columns, SIDE as u32];
        let before = maps::cells(size, |x, y| 500.0 + 90.0 * (x / 11.0).sin() + 200.0 * (y / 17.0).sin());
        (west(&before), west(&landkiln::pass::droplets(&GPU, &recipe, size, &before, 10.0).unwrap()))
    });
    assert_eq!(whole.iter().zip(&strip).position(|(whole, strip)| whole != strip), None);
    assert!(rms(&strip, &before) > 0.05, "{}", rms(&strip, &before));
}
