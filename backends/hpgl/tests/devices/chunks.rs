//! However a stream is cut, the plotter draws and answers the same.

use epure_hpgl::{Model, Profile, Reader};
use epure_pen::{Call, Error, Pen};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::{recorder, seeded};

/// Pieces of handshakes, requests, PCL, labels, polygons and damage, parted by `|`.
const PIECES: &str = "\x1b.H80;5;6:|\x1b.I;63;6;7:|\x1b.N;19:|\x1b.M;17;10;13;10;2:|\x1b.M;;;10:|\
    \x1b.|\x1b.A|\x1b.B|\x1b.E|\x1b.J|\x1b.K|\x1b.R|\x1b.@99|\x05|\x11|?|OI|OE|OS;|OA|OL|OT|7550A|\
    \x1bE|\x1b%0B|\x1b%0A|\x1b*c720x900Y|\x1b&l1O|\x1b*b2v|\x0c|TITLE|DT\n|DT\r|LB|BL|PB;|\x03|\
    CS3;|CA2;|LO5;|\x0e|\x0f|0\x08/|e'[|PM0;|PM1;|PM2;|FP;|EP;|RF1,2,1,1;|FT11;|FT21,5;|RA50,50;|\
    VS5;|FS2,1;|SP2;|IN;|PG|PU|PD|PA|PR|PD|T|L|10,20|30,|4|5,6|.|..|-|\n|\r\n|!\n |;|;|\
    PA1000,2000,3000,40\n|e";

fn stream() -> impl Strategy<Value = Vec<u8>> {
    let piece = (select(Vec::from_iter(PIECES.split('|'))), 0..12);
    prop::collection::vec(piece, 0..80).prop_map(|pieces| {
        let sent = |(piece, kind): (&'static str, i32)| {
            piece
                .bytes()
                .map(move |byte| byte | u8::from(kind == 0) << 7)
        };
        pieces.into_iter().flat_map(sent).collect()
    })
}

/// The drawing, the replies, and all else that the reader tells.
fn outcome(bytes: &[u8], cuts: &[usize]) -> Result<(Vec<Call>, Vec<u8>, String), Error> {
    let mut reader = Reader::emulating(Profile::new(Model::Hp7550A));
    let (mut pen, mut replies, mut start) = (recorder(), Vec::new(), 0);
    for &end in cuts.iter().chain([&bytes.len()]) {
        let events = reader.feed(&bytes[start..end], &mut pen)?;
        replies.extend(events.iter().flat_map(|event| event.reply()));
        start = end;
    }
    reader.finish(&mut pen)?;
    pen.finish()?;
    let skipped = Vec::from_iter(reader.skipped());
    let progress = (reader.is_marked(), reader.pages_ended());
    let told = (skipped, progress, reader.handling(), reader.lost_scaling());
    Ok((pen.calls().to_vec(), replies, format!("{told:?}")))
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn any_cutting_gives_the_same_drawing_and_replies(bytes in stream(), cuts: Vec<Index>) {
        let mut cuts = Vec::from_iter(cuts.iter().map(|cut| cut.index(bytes.len() + 1)));
        cuts.sort_unstable();
        let whole = outcome(&bytes, &[]).unwrap();
        prop_assert_eq!(&whole, &outcome(&bytes, &cuts).unwrap());
        prop_assert_eq!(&whole, &outcome(&bytes, &Vec::from_iter(0..bytes.len())).unwrap());
    }
}
