//! Writes small NetCDF files, in the classic format that has every type of number.

#![allow(dead_code, reason = "each test program uses a part")]

/// Values, with NetCDF's code for their type.
#[derive(Clone)]
pub struct Values {
    code: u32,
    count: usize,
    bytes: Vec<u8>,
}

macro_rules! numbers {
    ($($type:ty: $code:literal),*) => {$(
        impl From<Vec<$type>> for Values {
            fn from(numbers: Vec<$type>) -> Self {
                let bytes = numbers.iter().flat_map(|number| number.to_be_bytes()).collect();
                Self { code: $code, count: numbers.len(), bytes }
            }
        }

        impl<const N: usize> From<[$type; N]> for Values {
            fn from(numbers: [$type; N]) -> Self {
                numbers.to_vec().into()
            }
        }
    )*};
}
numbers!(i8: 1, i16: 3, i32: 4, f32: 5, f64: 6, u8: 7, u16: 8, u32: 9, i64: 10, u64: 11);

impl From<&str> for Values {
    fn from(text: &str) -> Self {
        Self {
            code: 2,
            count: text.len(),
            bytes: text.into(),
        }
    }
}

type Attributes = Vec<(String, Values)>;

#[derive(Clone, Default)]
pub struct NetCdf {
    dimensions: Vec<(String, usize)>,
    attributes: Attributes,
    variables: Vec<(String, Vec<usize>, Attributes, Values)>,
}

impl NetCdf {
    /// A file with dimensions such as `time=4 lat=3`.
    pub fn new(dimensions: &str) -> Self {
        let pairs = dimensions
            .split(' ')
            .map(|pair| pair.split_once('=').unwrap());
        Self {
            dimensions: pairs
                .map(|(name, size)| (name.into(), size.parse().unwrap()))
                .collect(),
            ..Self::default()
        }
    }

    /// Adds a variable, declared as its name and then its dimensions: `t time lat`.
    pub fn var(mut self, declaration: &str, values: impl Into<Values>) -> Self {
        let (name, dimensions) = self.declared(declaration);
        self.variables
            .push((name, dimensions, Vec::new(), values.into()));
        self
    }

    /// Adds a coordinate variable.
    pub fn axis(self, name: &str, values: impl Into<Values>, units: &str) -> Self {
        self.var(&format!("{name} {name}"), values)
            .with("units", units)
    }

    /// Adds a variable whose values follow from their indices.
    pub fn field(self, declaration: &str, value: impl Fn(&[f64]) -> f64) -> Self {
        let mut places = vec![Vec::new()];
        for dimension in self.declared(declaration).1 {
            let along = |place: Vec<f64>| {
                (0..self.dimensions[dimension].1).map(move |i| [&place[..], &[i as f64]].concat())
            };
            places = places.into_iter().flat_map(along).collect();
        }
        self.var(
            declaration,
            Vec::from_iter(places.iter().map(|place| value(place))),
        )
    }

    /// Gives the last variable an attribute, or the file if there is none yet.
    pub fn with(mut self, name: &str, values: impl Into<Values>) -> Self {
        let last = self.variables.last_mut().map(|variable| &mut variable.2);
        (last.unwrap_or(&mut self.attributes)).push((name.into(), values.into()));
        self
    }

    fn declared(&self, declaration: &str) -> (String, Vec<usize>) {
        let mut words = declaration.split(' ');
        let find = |name| self.dimensions.iter().position(|d| d.0 == name).unwrap();
        (words.next().unwrap().into(), words.map(find).collect())
    }

    pub fn bytes(&self) -> Vec<u8> {
        let mut bytes = self.header(self.header(0).len());
        bytes.extend(
            self.variables
                .iter()
                .flat_map(|variable| padded(&variable.3.bytes)),
        );
        bytes
    }

    fn header(&self, mut offset: usize) -> Vec<u8> {
        let dimensions = self
            .dimensions
            .iter()
            .map(|(text, size)| [name(text), long(*size)].concat());
        let variables = self
            .variables
            .iter()
            .map(|(text, dimensions, own, values)| {
                let size = padded(&values.bytes).len();
                offset += size;
                [
                    name(text),
                    long(dimensions.len()),
                    dimensions.iter().copied().flat_map(long).collect(),
                    attributes(own),
                    values.code.to_be_bytes().into(),
                    long(size),
                    long(offset - size),
                ]
                .concat()
            });
        let lists = [
            list(10, dimensions),
            attributes(&self.attributes),
            list(11, variables),
        ];
        [b"CDF\x05".to_vec(), long(0), lists.concat()].concat()
    }
}

fn long(number: usize) -> Vec<u8> {
    (number as u64).to_be_bytes().into()
}

fn padded(bytes: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    bytes
}

fn name(text: &str) -> Vec<u8> {
    [long(text.len()), padded(text.as_bytes())].concat()
}

fn list(tag: u32, items: impl Iterator<Item = Vec<u8>>) -> Vec<u8> {
    let items = Vec::from_iter(items);
    let tag = if items.is_empty() { 0 } else { tag };
    [tag.to_be_bytes().into(), long(items.len()), items.concat()].concat()
}

fn attributes(all: &Attributes) -> Vec<u8> {
    let entry = |(text, values): &(String, Values)| {
        let code = values.code.to_be_bytes().into();
        [name(text), code, long(values.count), padded(&values.bytes)].concat()
    };
    list(12, all.iter().map(entry))
}

/// `v(time, level, lat, lon)`, whose digits are its four indices.
pub fn four_dimensions() -> NetCdf {
    NetCdf::new("time=4 level=3 lat=3 lon=4")
        .axis("time", [0.0, 1.0, 2.0, 3.0], "days since 2020-01-01")
        .axis("level", [850.0, 500.0, 250.0], "hPa")
        .axis("lat", [30.0, 40.0, 50.0], "degrees_north")
        .axis("lon", [0.0, 90.0, 180.0, 270.0], "degrees_east")
        .field("v time level lat lon", digits)
}

pub fn digits(indices: &[f64]) -> f64 {
    indices
        .iter()
        .fold(0.0, |number, index| 10.0 * number + index)
}
