//! Bad input exits 2, names its cause and changes no file. There is no driver here, so it also comes before any GPU work.

use tiff::encoder::colortype::{Gray16, Gray32Float};

use crate::maps::{self, Tags, UTM};
use crate::sandbox::Sandbox;

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::without_driver();
    sandbox.put("map.png", maps::png16([32, 32], &maps::words(&maps::hills([32, 32]))));
    sandbox
}

#[track_caller]
fn refused(sandbox: &Sandbox, cases: &[(&str, &str)]) {
    cases.iter().for_each(|(line, cause)| sandbox.fails(line, 2, cause));
}

#[test]
fn good_input_gets_as_far_as_the_missing_driver() {
    for line in ["generate", "generate --seed 1..3", "generate --coast map.png", "erode map.png -o a.tif", "adapters"] {
        sandbox().fails(line, 3, "mesa-vulkan-drivers");
    }
}

#[test]
fn an_unknown_name_gets_the_near_one() {
    let sandbox = sandbox();
    sandbox.put("typo.toml", "[gray_scott]\nstep = 5");
    refused(
        &sandbox,
        &[
            ("generate --set droplets.percell=1", "Did you mean `droplets.per_cell`"),
            ("generate typo.toml", "Did you mean `gray_scott.steps`"),
            ("erode map.png -o a.png --set per_cell=1", "Did you mean `droplets.per_cell`"),
            ("generate iland", "Did you mean `island`"),
            ("recipes contnents", "Did you mean `continents`"),
            ("generate --layers height,nromal", "Did you mean `normal`"),
            ("generate --sed 3", "--seed"),
            ("generate –seed 3", "U+2013"),
        ],
    );
}

#[test]
fn a_value_out_of_range_or_unstable_gets_the_range() {
    refused(
        &sandbox(),
        &[
            ("generate --set heat.alpha=0.3", "from 0 to 0.25"),
            ("generate --set gray_scott.diffusion_b=0.25", "unstable"),
            ("generate --set ising.land_fraction=nan", "from 0.02 to 0.95"),
            ("generate --set world.wrap=round", "\"east-west\""),
            ("generate --set droplets.life", "KEY=VALUE"),
            ("erode map.png -o a.png --set droplets.per_cell=-1", "from 0 to 64"),
            ("generate --seed -1", "from 0 to"),
            ("generate --seed 9..3", "upward"),
            ("generate --seed 0..9223372036854775807", "1024 seeds"),
            ("generate --tile 10", "256 or more"),
            ("generate --memory lots", "512MiB"),
            ("generate --shard 0/4", "shard"),
            ("generate --shard 3", "I/N"),
            ("erode map.png -o a.png --range 5:-5", "MIN below MAX"),
            ("erode map.png -o a.png --range 0:inf", "32000"),
            ("erode map.png -o a.png --cell -3", "from 0.001"),
        ],
    );
}

#[test]
fn an_impossible_size_gets_the_limits() {
    for size in ["0", "1", "-5", "131073", "64x", "8x8x8", "big", "99999999999999999999"] {
        sandbox().fails(&format!("generate --size {size}"), 2, "from 2 to 131072");
    }
}

#[test]
fn flags_that_do_not_go_together_are_named() {
    refused(
        &sandbox(),
        &[
            ("generate --from map.png --coast map.png", "--coast"),
            ("generate dungeon --from map.png", "landscape"),
            ("generate dungeon --layers rain", "no layer `rain`"),
            ("generate erosion", "`erode`"),
            ("generate --range 0:10", "--from"),
            ("generate --seed 1..4 --shard 1/2", "one seed"),
            ("erode map.png -o a.png --seed 1..4", "one seed"),
            ("erode map.png -o a.png --layers map", "wear and deposit"),
            ("erode map.png", "--output"),
            ("erode map.png -o a.jpg", ".tif, .png, .exr or .r16"),
        ],
    );
}

#[test]
fn an_unreadable_file_gets_its_name_and_the_cause() {
    let (sandbox, mut huge) = (sandbox(), maps::png16([1, 1], &[0]));
    huge[16..24].copy_from_slice([100_000u32.to_be_bytes(); 2].as_flattened());
    let checksum = crc32fast::hash(&huge[12..29]).to_be_bytes();
    huge[29..33].copy_from_slice(&checksum);
    let voids = Tags { nodata: Some("-9999"), ..UTM };
    for (name, bytes, cause) in [
        ("empty.png", Vec::new(), "it is empty"),
        ("text.tif", b"<html>Not found</html>".to_vec(), "it is not a GeoTIFF"),
        ("cut.png", sandbox.get("map.png")[..300].to_vec(), "it ends too soon"),
        ("huge.png", huge, "its header claims 100000x100000"),
        ("wide.png", maps::png16([131_073, 1], &vec![0; 131_073]), "its size is 131073x1"),
        ("odd.r16", vec![0; 24], "its 24 bytes are not a square"),
        (
            "red.png",
            maps::png([1, 1], &[200, 10, 10], |png| png.set_color(png::ColorType::Rgb)),
            "it is a colour picture",
        ),
        ("tall.tif", maps::tiff::<Gray16>([2, 1], &[0, 60_000], UTM), "its heights run from 0 to 60000 m"),
        ("void.tif", maps::tiff::<Gray32Float>([1, 1], &[-9999.0], voids), "every cell of it is a void"),
    ] {
        sandbox.put(name, bytes);
        sandbox.fails(&format!("erode {name} -o a.tif"), 2, &format!("{name}: {cause}"));
        sandbox.fails(&format!("generate --from {name}"), 2, &format!("{name}: {cause}"));
    }
    sandbox.put("sea.png", maps::png16([8, 8], &[0; 64]));
    sandbox.put("broken.toml", "seed = 1\n[noise\n");
    sandbox.put("a.toml", "extends = 'b.toml'");
    sandbox.put("b.toml", "extends = 'a.toml'");
    refused(
        &sandbox,
        &[
            ("erode absent.tif -o a.tif", "cannot read absent.tif"),
            ("erode . -o a.tif", "cannot read .: in odd.r16"),
            ("generate --coast sea.png", "no land"),
            ("generate absent.toml", "cannot read absent.toml"),
            ("generate map.png", "not UTF-8"),
            ("generate broken.toml", "line 2"),
            ("generate a.toml", "a.toml -> b.toml -> a.toml"),
            ("verify .", "world.json"),
            ("merge absent -o world", "absent"),
        ],
    );
}

#[test]
fn nothing_of_the_users_is_written_over() {
    let sandbox = sandbox();
    for name in ["old.png", "new.wear.tif", "world/height.tif", "seeds/contact-sheet.png", "folder.tif/notes.txt"] {
        sandbox.put(name, "mine");
    }
    refused(
        &sandbox,
        &[
            ("erode map.png -o old.png", "--force"),
            ("erode map.png -o new.png --layers wear", "new.wear.tif already exists"),
            ("erode map.png -o ./map.png --force", "is the input"),
            ("erode map.png -o folder.tif --force", "not a file"),
            ("erode map.png -o old.png/a.png", "cannot write to old.png"),
            ("erode map.png -o a.png --report old.png", "not an earlier report"),
            ("erode map.png -o a.png --report map.png --force", "not an earlier report"),
            ("erode map.png -o a.png --report a.png", "output"),
            ("generate -o world --force", "height.tif"),
            ("generate -o fresh --report fresh/world.json", "output"),
            ("generate -o old.png --force", "not a folder"),
            ("generate --seed 1..2 -o seeds --force", "did not write it"),
        ],
    );
}
