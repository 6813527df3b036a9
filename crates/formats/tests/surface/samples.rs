//! One square pyramid, saved in every way.

use epure_formats::surface::Surface;
use epure_formats::{Error, Input};

pub const VERTICES: [[f64; 3]; 5] = [
    [0.0, 0.0, 0.0],
    [0.0, 2.0, 0.0],
    [2.0, 2.0, 0.0],
    [2.0, 0.0, 0.0],
    [1.0, 1.0, -1.5],
];
pub const TRIANGLES: [[u32; 3]; 6] = [
    [0, 1, 2],
    [0, 2, 3],
    [0, 4, 1],
    [1, 4, 2],
    [2, 4, 3],
    [3, 4, 0],
];
const FACES: [&[u32]; 5] = [
    &[0, 1, 2, 3],
    &[0, 4, 1],
    &[1, 4, 2],
    &[2, 4, 3],
    &[3, 4, 0],
];

pub const OBJ: &str = "# pyramid\nmtllib C:\\parts\\\nv 0 0 0\nv 0 2 0 1\nv 2 2 0 0.5 0.5 0.5\nv\t2 0 0 # corner\n\
    vn 0 0 1\nvt 0 0\nf 1/1/1 2/1/1 \\\n 3/1/1 4/1/1\nf 1//1 5//1 2//1\nv 1 1 -1.5e0\nl 1 2\n\
    f -4 -1 -3\ng side\nf 3 5 4\nf 4/1 5/1 1/1\n";

pub fn read(name: &str, bytes: impl AsRef<[u8]>) -> Result<Surface, Error> {
    Surface::read(&Input::from_bytes(name, bytes.as_ref())?)
}

fn ply_header(format: &str) -> String {
    format!(
        "ply\nformat {format} 1.0\ncomment not the end_header yet\nelement vertex 5\n\
         property uchar red\nproperty short x\nproperty double y\nproperty float32 z\n\
         element face 5\nproperty list uchar int vertex_indices\nproperty uint8 flags\nend_header\n"
    )
}

pub fn text_ply() -> String {
    let mut text = ply_header("ascii");
    text.extend(VERTICES.map(|[x, y, z]| format!("10 {x} {y} {z} \n")));
    for face in FACES {
        let corners: String = face.iter().map(|corner| format!(" {corner}")).collect();
        text += &format!("{}{corners} 0\n", face.len());
    }
    text
}

pub fn binary_ply(big_endian: bool) -> Vec<u8> {
    let format = if big_endian {
        "binary_big_endian"
    } else {
        "binary_little_endian"
    };
    let mut bytes = ply_header(format).into_bytes();
    let mut put = |little: &[u8]| match big_endian {
        true => bytes.extend(little.iter().rev()),
        false => bytes.extend(little),
    };
    for [x, y, z] in VERTICES {
        // The first byte of the body is a line feed.
        put(&[10]);
        put(&(x as i16).to_le_bytes());
        put(&y.to_le_bytes());
        put(&(z as f32).to_le_bytes());
    }
    for face in FACES {
        put(&[face.len() as u8]);
        face.iter().for_each(|corner| put(&corner.to_le_bytes()));
        put(&[0]);
    }
    bytes
}

pub fn text_stl() -> String {
    let mut text = String::from("solid my vertex 1\n");
    for triangle in TRIANGLES {
        text += " facet normal 0 0 nan\n  outer loop\n";
        text.extend(
            triangle
                .map(|corner| VERTICES[corner as usize])
                .map(|[x, y, z]| format!("   vertex {x:e} {y:e} {z:e}\n")),
        );
        text += "  endloop\n endfacet\n";
    }
    text + "endsolid my vertex 1\n"
}

pub fn binary_stl() -> Vec<u8> {
    let mut bytes = format!("{:80}\x06\0\0\0", "solid, and yet binary").into_bytes();
    for triangle in TRIANGLES {
        bytes.extend([0; 12]);
        let values = triangle.map(|corner| VERTICES[corner as usize]);
        bytes.extend(
            values
                .as_flattened()
                .iter()
                .flat_map(|&value| (value as f32).to_le_bytes()),
        );
        bytes.extend([0; 2]);
    }
    bytes
}

pub fn all() -> [(&'static str, Vec<u8>); 6] {
    [
        ("a.obj", OBJ.into()),
        ("a.ply", text_ply().into()),
        ("a.stl", text_stl().into()),
        ("a.ply", binary_ply(false)),
        ("a.ply", binary_ply(true)),
        ("a.stl", binary_stl()),
    ]
}
