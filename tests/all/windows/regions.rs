use landkiln::{HeightMap, Job, Layer, Recipe};

use super::landscape;
use crate::maps::GPU;

/// The whole's size and the window that the note gives for a region.
fn flags(job: Job) -> (String, [u32; 4]) {
    let text = job.explain().unwrap();
    let words: Vec<_> = text.split_once(" is --size ").unwrap().1.split(' ').collect();
    (words[0].into(), [0, 1, 2, 3].map(|at| words[2].split(',').nth(at).unwrap().parse().unwrap()))
}

#[test]
fn a_region_counts_from_the_south_west_and_has_its_own_size() {
    let region = |settings: &str, metres| flags(Job::new(&landscape("island", settings)).region(metres));
    assert_eq!(region("size=2000", [29e3, 29e3, 2e3, 2e3]), ("60000".into(), [29000, 29000, 2000, 2000]));
    assert_eq!(region("size=100", [0.0, 1e3, 500.0, 1e3]), ("6000".into(), [0, 5800, 50, 100]));
    assert_eq!(region("shape=3x2 size=100", [0.0, 0.0, 1e3, 500.0]), ("6000x4000".into(), [0, 3950, 100, 50]));
    let map = HeightMap::from_metres([30, 20], 100.0, (0..600).map(|at| at as f32).collect()).unwrap();
    let of_map = flags(Job::new(&landscape("island", "size=50")).from(&map).region([100.0, 0.0, 500.0, 500.0]));
    assert_eq!(of_map, ("300x200".into(), [10, 150, 50, 50]));
}

#[test]
fn equal_neighbours_abut_on_one_grid_whatever_their_numbers() {
    for (size, [width, height], start) in
        [(257, [1234.5, 777.7], 0.1), (100, [1e3, 1e3], 5.0), (33, [333.3, 7e3], 46e3)]
    {
        let recipe = landscape("island", &format!("size={size}"));
        let [own, east, north] = [[0.0, 0.0], [width, 0.0], [0.0, height]]
            .map(|[east, north]| flags(Job::new(&recipe).region([start + east, start + north, width, height])));
        assert!(own.0 == east.0 && own.0 == north.0);
        let ([x, y, columns, rows], east, north) = (own.1, east.1, north.1);
        assert_eq!(
            ([east[0], east[1], east[3]], [north[0], north[1] + north[3], north[2]]),
            ([x + columns, y, rows], [x, y, columns])
        );
        assert!([own.1, east, north].iter().all(|window| window[2].max(window[3]) == size));
    }
}

#[test]
fn a_region_is_the_window_of_its_note_and_its_folder_gives_its_neighbours_their_size() {
    let (scratch, metres) = (tempfile::tempdir().unwrap(), [2e4, 1e4, 14e3, 9e3]);
    let (path, own) = (|name: &str| scratch.path().join(name), landscape("island", "shape=3x2 size=60"));
    let (size, window) = flags(Job::new(&own).region(metres));
    let whole = landscape("island", &format!("shape=3x2 size={size}"));
    Job::new(&own).region(metres).layers(&[Layer::Height]).bake(&GPU, path("region")).unwrap();
    crate::worlds::assert_has_relief(&path("region"));
    assert!(Job::new(&whole).window(window).layers(&[Layer::Height]).is_baked(path("region")));
    let neighbour = flags(Job::new(&Recipe::load(path("region")).unwrap()).region([34e3, 1e4, 14e3, 9e3]));
    assert_eq!(neighbour, (size, [window[0] + 60, window[1], 60, window[3]]));
}
