//! Many short slices in a few long buffers, which are large enough to have huge pages.

use crate::memory;

/// Each shelf is four times as long as the last, up to this many bytes.
const LONGEST: usize = 32 << 20;

/// Where a slice lies.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shelved {
    shelf: u32,
    start: u32,
    len: u32,
}

#[derive(Debug)]
pub(crate) struct Shelves<T> {
    shelves: Vec<Vec<T>>,
    /// For each [`size_class`], the places that were given up.
    vacant: Vec<Vec<Shelved>>,
}

impl<T> Default for Shelves<T> {
    fn default() -> Self {
        Self {
            shelves: Vec::new(),
            vacant: Vec::new(),
        }
    }
}

/// A number for lengths that are alike, and the greatest of them. That has five significant bits,
/// so it is a sixteenth too long at most.
fn size_class(len: usize) -> (usize, usize) {
    let shift = (len | 16).ilog2() - 4;
    let units = len.div_ceil(1 << shift);
    (16 * shift as usize + units, units << shift)
}

impl<T: Copy + Default> Shelves<T> {
    /// Keeps a copy of fewer than 2^31 items.
    pub fn put(&mut self, items: &[T]) -> Shelved {
        let ((class, room), len) = (size_class(items.len()), items.len() as u32);
        if let Some(place) = self.vacant.get_mut(class).and_then(Vec::pop) {
            let shelf = &mut self.shelves[place.shelf as usize];
            shelf[place.start as usize..][..items.len()].copy_from_slice(items);
            return Shelved { len, ..place };
        }
        let last = self.shelves.last();
        if last.is_none_or(|last| last.capacity() - last.len() < room) {
            let longer = last.map_or(0, |last| {
                (LONGEST / size_of::<T>()).min(4 * last.capacity())
            });
            self.shelves.push(memory::with_capacity(room.max(longer)));
        }
        let last = self.shelves.len() - 1;
        let (start, shelf) = (self.shelves[last].len(), &mut self.shelves[last]);
        shelf.extend_from_slice(items);
        shelf.resize(start + room, T::default());
        Shelved {
            shelf: last as u32,
            start: start as u32,
            len,
        }
    }

    #[inline]
    pub fn get(&self, Shelved { shelf, start, len }: Shelved) -> &[T] {
        &self.shelves[shelf as usize][start as usize..][..len as usize]
    }

    /// Lets a later slice have this one's place.
    pub fn vacate(&mut self, place: Shelved) {
        let (class, _) = size_class(place.len as usize);
        if self.vacant.len() <= class {
            self.vacant.resize(class + 1, Vec::new());
        }
        self.vacant[class].push(place);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slices_that_take_vacant_places_leave_their_neighbours_whole() {
        let slice = |len: usize| Vec::from_iter(len..2 * len);
        let mut shelves = Shelves::default();
        let mut kept = Vec::from_iter((0..600).map(|len| (len, shelves.put(&slice(len)))));
        let used = |shelves: &Shelves<usize>| shelves.shelves.iter().map(Vec::len).sum::<usize>();
        let before = used(&shelves);
        kept.iter()
            .step_by(2)
            .for_each(|&(_, place)| shelves.vacate(place));
        for (len, place) in kept.iter_mut().step_by(2) {
            *len = size_class(*len).1;
            *place = shelves.put(&slice(*len));
        }
        assert_eq!(used(&shelves), before);
        for (len, place) in kept {
            assert_eq!(shelves.get(place), slice(len));
        }
    }
}
