//! Writes small NIfTI files.

/// For each version, the place and the type of a field.
type Places = [(usize, &'static str); 2];

/// A scan of 16-bit integers.
#[derive(Clone)]
pub struct Nifti {
    pub version: usize,
    pub is_big_endian: bool,
    pub size: Vec<usize>,
    pub values: Vec<i16>,
    /// The qform's sign, and the size of a voxel.
    pub voxel: [f64; 4],
    pub scaling: [f64; 2],
    /// Three parts of a quaternion, and a shift.
    pub qform: Option<[f64; 6]>,
    pub sform: Option<[[f64; 4]; 3]>,
}

impl Nifti {
    /// Each value follows from its indices. Voxels are 2 mm, and x falls as the first index rises.
    pub fn new(size: &[usize], value: impl Fn(&[usize]) -> i16) -> Self {
        let indices = |mut at: usize| {
            let digit = |&length: &usize| {
                let index = at % length;
                at /= length;
                index
            };
            Vec::from_iter(size.iter().map(digit))
        };
        Self {
            version: 1,
            is_big_endian: false,
            size: size.to_vec(),
            values: (0..size.iter().product())
                .map(|at| value(&indices(at)))
                .collect(),
            voxel: [1.0, 2.0, 2.0, 2.0],
            scaling: [0.0; 2],
            qform: None,
            sform: Some([
                [-2.0, 0.0, 0.0, 10.0],
                [0.0, 2.0, 0.0, 20.0],
                [0.0, 0.0, 2.0, 30.0],
            ]),
        }
    }

    pub fn bytes(&self) -> Vec<u8> {
        let length = [348, 540][self.version - 1];
        let mut dimensions = vec![self.size.len() as f64];
        dimensions.extend(self.size.iter().map(|&it| it as f64));
        let codes = [self.qform.is_some(), self.sform.is_some()].map(f64::from);
        let (qform, sform) = (
            self.qform.unwrap_or_default(),
            self.sform.unwrap_or_default(),
        );
        let values = Vec::from_iter(self.values.iter().copied().map(f64::from));
        let fields: [(Places, &[f64]); 11] = [
            ([(0, "i4"), (0, "i4")], &[length as f64]),
            ([(40, "i2"), (16, "i8")], &dimensions),
            ([(70, "i2"), (12, "i2")], &[4.0, 16.0]),
            ([(76, "f4"), (104, "f8")], &self.voxel),
            ([(108, "f4"), (168, "i8")], &[length as f64 + 4.0]),
            ([(112, "f4"), (176, "f8")], &self.scaling),
            ([(123, "i1"), (500, "i4")], &[2.0]),
            ([(252, "i2"), (344, "i4")], &codes),
            ([(256, "f4"), (352, "f8")], &qform),
            ([(280, "f4"), (400, "f8")], sform.as_flattened()),
            ([(352, "i2"), (544, "i2")], &values),
        ];
        let mut file = vec![0; length + 4 + 2 * values.len()];
        for (layouts, numbers) in fields {
            let (place, kind) = layouts[self.version - 1];
            let bytes = numbers.iter().flat_map(|&number| self.encode(number, kind));
            file[place..]
                .iter_mut()
                .zip(bytes)
                .for_each(|(to, byte)| *to = byte);
        }
        let mark = [344, 4][self.version - 1];
        file[mark..mark + 3].copy_from_slice(format!("n+{}", self.version).as_bytes());
        file
    }

    fn encode(&self, number: f64, kind: &str) -> Vec<u8> {
        let mut bytes = match kind {
            "f4" => (number as f32).to_le_bytes().to_vec(),
            "f8" => number.to_le_bytes().to_vec(),
            _ => (number as i64).to_le_bytes()[..kind[1..].parse().unwrap()].to_vec(),
        };
        if self.is_big_endian {
            bytes.reverse();
        }
        bytes
    }
}
