//! The maps of a texture, against closed forms and against one another.

use std::collections::BTreeSet;

use super::super::{Atlas, Picture, difference};
use super::{SIDE, grooves, layered, mean, texture};
use crate::readers::fixture;

#[test]
fn a_groove_has_the_heights_normals_and_occlusion_of_its_slope() {
    for slope in [0.25, 0.45] {
        let atlas = layered(&[&grooves('x', slope)]);
        for (x, metres) in atlas.metres()[..SIDE].iter().enumerate() {
            assert!((metres - slope * (x as f64 / SIDE as f64 - 0.5).abs()).abs() < 1e-4, "{x}: {metres}");
        }
        let cosine = 1.0 / slope.hypot(1.0);
        let normal = atlas.map("t", "normal").at(SIDE / 4, 7).map(|byte| (f64::from(byte) - 128.0) / 127.0);
        assert!(
            normal.iter().zip([slope * cosine, 0.0, cosine]).all(|(own, exact)| (own - exact).abs() < 0.01),
            "{normal:?}"
        );
        // The mean of 1 / (1 + slope² cos² a) over a turn. Rounding to pixels can only raise a horizon.
        let occlusion = atlas.map("t", "ao");
        let open = f64::from(occlusion.at(SIDE / 2, 7)[0]) / 255.0;
        assert!((cosine - 0.025..cosine + 0.004).contains(&open), "{open}, not {cosine}");
        assert_eq!([occlusion.at(0, 7)[0], atlas.map("t", "roughness").at(3, 3)[0]], [255, 128]);
    }
}

#[test]
fn green_is_up_for_opengl_and_down_for_directx() {
    let keys = grooves('y', 0.4).replacen(", params", "\nparams", 1).replace(", text", "\ntext");
    let atlas = texture("sets = ['opengl', 'directx']", &keys);
    // The upper half of the picture falls to the groove, so it faces down.
    let [opengl, directx] = ["normal", "normal-dx"].map(|map| atlas.map("t", map).at(5, SIDE / 4)[1]);
    assert_eq!([opengl, directx], [81, 175]);
}

#[test]
fn heights_have_sixteen_bits() {
    let metres = layered(&["kind = 'noise', height_m = 0.001"]).metres();
    assert!(metres.iter().map(|metres| metres.to_bits()).collect::<BTreeSet<_>>().len() > SIDE * SIDE / 2);
}

#[test]
fn each_packing_has_the_plain_maps_in_its_engines_channels() {
    let atlas = Atlas::bake(&std::fs::read_to_string(fixture("layers.toml")).unwrap());
    let map = |name: &str| atlas.map("every", name).pixels;
    let heights = super::made::Picture::png(&std::fs::read(atlas.path("textures/every-height.png")).unwrap());
    let [albedo, normal, occlusion, roughness] = ["albedo", "normal", "ao", "roughness"].map(map);
    let packed = ["orm", "mask", "albedo-height", "normal-roughness"].map(map);
    for (at, word) in heights.samples.iter().enumerate() {
        let ([red, green, blue, _], [x, y, z, _]) = (albedo[at], normal[at]);
        let [height, open, rough] = [(word / 256.0) as u8, occlusion[at][0], roughness[at][0]];
        let wanted =
            [[open, rough, 0, 255], [0, open, height, 255 - rough], [red, green, blue, height], [x, y, z, rough]];
        assert_eq!(packed.each_ref().map(|pixels| pixels[at]), wanted);
    }
    let colour = [0, 1, 2].map(|channel| mean(albedo.iter().map(|pixel| pixel[channel].into())));
    assert!(colour.iter().zip([160.0, 128.0, 96.0]).all(|(own, wanted)| (own - wanted).abs() < 1.5), "{colour:?}");

    let blocks = ktx2::Reader::new(std::fs::read(atlas.path("textures/every-orm.ktx2")).unwrap()).unwrap();
    assert_eq!(blocks.levels().map(|level| level.data.len() / 16).collect::<Vec<_>>(), [18 * 18, 81, 25, 4, 1, 1, 1]);
    let frames = atlas.frames("atlas.png");
    assert!(frames["every"].size == [32; 2] && frames["every"] == frames["shore/1111"]);
}

/// The step over the border between two copies, against the greatest between two other rows.
fn seam(picture: &Picture) -> f64 {
    let rows: Vec<_> = picture.pixels.chunks(picture.size[0]).collect();
    let inner = rows.array_windows().map(|[north, south]| difference(north, south)).fold(0.0, f64::max);
    difference(rows[0], rows[rows.len() - 1]) / inner
}

#[test]
fn no_built_in_has_a_seam_and_the_preview_shows_each_tiled() {
    let atlas = Atlas::bake("extends = 'textures'\natlas = { texture = 128, sets = 'terrain3d' }");
    let list = atlas.json("textures.json");
    assert_eq!((atlas.baked.textures, atlas.baked.frames, &list["textures"][1]["size_m"]), (15, 0, &4.0.into()));
    let mut cuts_seen = 0;
    for name in list["textures"].as_array().unwrap().iter().map(|texture| texture["name"].as_str().unwrap()) {
        let packed = atlas.map(name, "albedo-height");
        let heights = Picture::new(packed.size, |x, y| [packed.at(x, y)[3]; 4]);
        for picture in [&packed, &heights] {
            assert!(seam(picture).max(seam(&picture.transposed())) < 1.15, "{name}");
        }
        cuts_seen += usize::from(seam(&heights.part([0, 0, 128, 50])) > 1.15);
    }
    assert!(cuts_seen >= 10, "this finds the seam of only {cuts_seen} that were cut short");
    let preview = Picture::open(&atlas.path("preview.png"));
    let copy = |x: usize, y: usize| preview.part([2 + 32 * x, 12 + 32 * y, 32, 32]);
    assert!(copy(0, 0) == copy(3, 2) && copy(0, 0) != copy(0, 0).transposed());
}
