//! Which bands of a TIFF are read, and how they make one sample.

use tiff::tags::Tag;

use super::decoder::{Decoder, explain, first};
use super::image::Image;
use crate::formats::ReadOptions;
use crate::formats::read::picture::Picture;
use crate::formats::read::{Number, Outcome, fault};

/// The values of the PhotometricInterpretation tag.
const WHITE_IS_ZERO: u16 = 0;
const BLACK_IS_ZERO: u16 = 1;
const RGB: u16 = 2;
const PALETTE: u16 = 3;
/// The values of the ExtraSamples tag for alpha, associated or not.
const ALPHA: [u16; 2] = [1, 2];

pub struct Pixels {
    /// The bands of grey or of colour, and then that of alpha.
    pub bands: Vec<usize>,
    /// The sample of a chunk that the file leaves out.
    pub blank: f32,
    /// What the samples are.
    pub number: Number,
    pub note: Option<String>,
    picture: Picture,
    /// The red, green and blue of each index, where the colours count and not the indices.
    palette: Vec<[f32; 3]>,
    /// Whether the samples run from white to black, and are wanted the other way.
    inverted: bool,
}

impl Pixels {
    /// The first band as it is stored.
    pub fn plain(image: &Image) -> Self {
        let (number, picture) = (image.number, Picture::new(1.0, &ReadOptions::default()));
        Self { bands: vec![0], blank: 0.0, number, note: None, picture, palette: Vec::new(), inverted: false }
    }

    /// For the image that `decoder` is at. On a map that `is_placed`, a palette only shows the samples.
    pub fn new(decoder: &mut Decoder, image: &Image, is_placed: bool, options: &ReadOptions) -> Outcome<Self> {
        let mut numbers =
            |tag| decoder.find_tag_unsigned_vec::<u16>(tag).map(Option::unwrap_or_default).map_err(explain);
        let (extras, colours, mut pixels) = (numbers(Tag::ExtraSamples)?, numbers(Tag::ColorMap)?, Self::plain(image));
        let own = image.bands - extras.len();
        let mut alpha = extras.iter().position(|extra| ALPHA.contains(extra)).map(|extra| own + extra);
        match first(decoder, Tag::PhotometricInterpretation, BLACK_IS_ZERO)? {
            RGB if own >= 3 => {
                pixels.bands = vec![0, 1, 2];
                alpha = alpha.or((own == 4).then_some(3));
            }
            PALETTE if !is_placed && colours.len() >= 3 => {
                let count = colours.len() / 3;
                let colour = |index: usize| [0, 1, 2].map(|channel| f32::from(colours[channel * count + index] >> 8));
                (pixels.palette, pixels.number) = ((0..count).map(colour).collect(), Number::Unsigned(u8::MAX.into()));
            }
            WHITE_IS_ZERO if options.mask => pixels.inverted = true,
            WHITE_IS_ZERO => {
                pixels.note = Some("is marked to show 0 as white; its samples are read as they are stored".into());
            }
            BLACK_IS_ZERO | PALETTE => {}
            _ => fault!("it is a colour picture, and not in red, green and blue; save it as grey"),
        }
        let unread = image.bands - pixels.bands.len() - usize::from(alpha.is_some_and(|band| band > 0));
        if pixels.bands.len() == 1 && unread > 0 {
            pixels.note = Some(format!("has {} bands; the first is read", image.bands));
        }
        pixels.bands.extend(alpha.filter(|&band| band > 0));
        Ok(Self { picture: Picture::new(pixels.number.white(), options), ..pixels })
    }

    /// One sample for each cell of a row that has all of [`Self::bands`].
    pub fn samples(&self, mut row: Vec<f32>) -> Outcome<Vec<f32>> {
        let channels = self.bands.len();
        if self.inverted {
            row.iter_mut().step_by(channels).for_each(|grey| *grey = self.number.white() - *grey);
        }
        if self.palette.is_empty() {
            return self.picture.row(row, channels);
        }
        let colour = |index: f32| self.palette.get(index as usize).copied().unwrap_or_default();
        let coloured =
            row.chunks(channels).flat_map(|pixel| colour(pixel[0]).into_iter().chain(pixel[1..].iter().copied()));
        self.picture.row(coloured.collect(), channels + 2)
    }
}
