use epure_formats::note::Mention;
use epure_formats::{Error, ErrorKind};

use crate::remedy::assert_offers;
use crate::{assert_mentions, read, resaved};

pub const CLEAN: &str = "i,j,k\n0,1,2\n1,3,2\n2,3,4\n";
const INDICES: [[u32; 3]; 3] = [[0, 1, 2], [1, 3, 2], [2, 3, 4]];

fn indices(
    text: impl AsRef<[u8]>,
    nodes: usize,
    base: Option<u32>,
) -> Result<Vec<[u32; 3]>, Error> {
    Ok(read(text)?.triangles(nodes, base)?.into_indices())
}

#[test]
fn every_way_of_saving_gives_the_clean_triangles() {
    for (way, bytes) in resaved(CLEAN) {
        assert_eq!(indices(bytes, 5, None).unwrap(), INDICES, "{way}");
    }
}

#[test]
fn serial_numbers_corner_counts_and_materials_are_passed_over() {
    for text in [
        "1 2 3\n2 4 3\n3.0 4.0 5.0e0\n",
        "1 1 2 3\n2 2 4 3\n3 3 4 5\n",
        "1 3 1 2 3\n2 3 2 4 3\n3 3 3 4 5\n",
        "3 0 1 2\n3 1 3 2\n3 2 3 4\n",
        "element,n1,n2,n3,material\n10,1,2,3,7\n20,2,4,3,7\n30,3,4,5,8\n",
    ] {
        assert_eq!(indices(text, 5, None).unwrap(), INDICES, "{text}");
    }
}

#[test]
fn an_unproven_base_is_asked_for() {
    let error = indices("1,2,3\n", 5, None).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Ambiguous);
    assert_offers(
        error.remedy(),
        &[0, 1].map(|base| Mention::setting("index_base", base)),
    );
    assert_eq!(indices("1,2,3\n", 5, Some(0)).unwrap(), [[1, 2, 3]]);
    assert_eq!(indices("1,2,3\n", 5, Some(1)).unwrap(), [[0, 1, 2]]);
}

#[test]
fn a_corner_that_is_no_node_is_an_error_with_its_line() {
    assert_mentions(
        indices(CLEAN, 4, None).unwrap_err(),
        &["line 4", "no node 4"],
    );
    assert_mentions(
        indices("0,1,2.5\n", 4, None).unwrap_err(),
        &["line 1", "no node 2.5"],
    );
    assert_mentions(
        indices("0,1,2,3\n4,1,2,0\n", 5, None).unwrap_err(),
        &["4 columns"],
    );
}
