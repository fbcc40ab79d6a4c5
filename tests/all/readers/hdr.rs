//! Raw samples with an ESRI or ENVI header.

use super::{among, placed, refused_among};
use crate::maps;

const EXPECTED: &str = "2 2 500 700 10 : -5 void 3 4";
const ESRI: &str = "BYTEORDER M\nNROWS 2\nNCOLS 2\nNBITS 16\nULXMAP 505\nULYMAP 715\nXDIM 10\nYDIM 10\nNODATA -1\n";

#[test]
fn the_first_band_of_every_layout_is_read_in_its_place() {
    for (more, samples) in [
        ("", &[-5, -1, 3, 4][..]),
        ("NBANDS 2\nLAYOUT BIL", &[-5, -1, 9, 9, 3, 4, 9, 9]),
        ("NBANDS 2\nLAYOUT BIP", &[-5, 9, -1, 9, 3, 9, 4, 9]),
        ("nbands 2\r\nlayout bsq", &[-5, -1, 3, 4, 9, 9, 9, 9]),
        ("SKIPBYTES 2\nTOTALROWBYTES 6", &[9, -5, -1, 9, 3, 4, 9]),
    ] {
        let header = format!("{ESRI}{more}");
        assert_eq!(
            placed("a.bil", &[("a.bil", &maps::big_endian(samples)), ("a.hdr", header.as_bytes())]),
            EXPECTED,
            "{more}"
        );
    }
    let header = b"ncols 2\nnrows 2\nxllcorner 500\nyllcorner 700\ncellsize 10\nNODATA_value -1\nbyteorder LSBFIRST";
    assert_eq!(placed("A.FLT", &[("A.FLT", &maps::r32(&[-5.0, -1.0, 3.0, 4.0])), ("A.HDR", header)]), EXPECTED);
}

#[test]
fn an_envi_header_describes_a_file_of_any_name() {
    let header = b"ENVI\ndescription = {\nsamples = 9}\nsamples = 2\nlines   = 2\ndata type = 2\nbyte order = 1\n\
        map info = {UTM, 1.5, 1.5, 505, 715, 10, 10, 12, North,WGS-84}\ndata ignore value = -1";
    for [name, beside] in [["a", "a.hdr"], ["a.raw", "a.hdr"], ["a.dat", "a.dat.hdr"]] {
        assert_eq!(placed(name, &[(name, &maps::big_endian(&[-5, -1, 3, 4])), (beside, header)]), EXPECTED);
    }
}

#[test]
fn a_header_belongs_to_its_own_file_only() {
    let files = [("a.bil", &[0; 8][..]), ("a.hdr", ESRI.as_bytes()), ("a.r16", &[255; 8])];
    assert_eq!(among("a.r16", &files).unwrap().0.metres().unwrap(), [1000.0; 4]);
    refused_among("a.hdr", &files, "give the file of heights");
}

#[test]
fn a_header_that_is_wrong_gets_its_cause() {
    for (from, to, cause) in [
        ("NROWS 2", "NROWS 100000", "truncated"),
        ("NROWS 2", "NROWS two", "in a.hdr, `nrows` is `two`"),
        ("NROWS 2", "", "no `nrows`"),
        ("NBITS 16", "NBITS 12", "`nbits` is 12"),
        ("NODATA -1", "", "PIXELTYPE SIGNEDINT"),
        ("XDIM 10", "XDIM 0", "damaged"),
    ] {
        refused_among(
            "a.bil",
            &[("a.bil", &maps::big_endian(&[-5, -1, 3, 4])), ("a.hdr", ESRI.replace(from, to).as_bytes())],
            cause,
        );
    }
}
