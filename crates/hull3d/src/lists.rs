//! Many short lists in one buffer.

use std::ops::{Index, IndexMut};

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Lists<T> {
    items: Vec<T>,
    /// Where each list starts, and where the last one ends.
    starts: Vec<u32>,
}

impl<T> Lists<T> {
    pub fn with_capacity(lists: usize, items: usize) -> Self {
        let mut starts = Vec::with_capacity(lists + 1);
        starts.push(0);
        Self {
            items: Vec::with_capacity(items),
            starts,
        }
    }

    /// Lists of these lengths, whose items `fill` adds in any order, each with its list.
    pub fn gathered(lengths: &[u32], fill: impl FnOnce(&mut dyn FnMut(usize, T))) -> Self
    where
        T: Clone + Default,
    {
        // Each start begins at its list's end, and moves down as items arrive.
        let mut total = 0;
        let ends = lengths.iter().chain([&0]).map(|length| {
            total += length;
            total
        });
        let mut starts: Vec<u32> = ends.collect();
        let mut items = vec![T::default(); total as usize];
        fill(&mut |list, item| {
            starts[list] -= 1;
            items[starts[list] as usize] = item;
        });
        Self { items, starts }
    }

    pub fn item_count(&self) -> usize {
        self.items.len()
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> {
        (0..self.len()).map(|list| &self[list])
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.end_list();
    }

    pub fn push_item(&mut self, item: T) {
        self.items.push(item);
    }

    pub fn end_list(&mut self) {
        self.starts.push(self.items.len() as u32);
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    fn index(&self, list: usize) -> &[T] {
        &self.items[self.starts[list] as usize..self.starts[list + 1] as usize]
    }
}

impl<T> IndexMut<usize> for Lists<T> {
    fn index_mut(&mut self, list: usize) -> &mut [T] {
        &mut self.items[self.starts[list] as usize..self.starts[list + 1] as usize]
    }
}

/// Turns a cycle to start from its lowest item.
pub(crate) fn turn_to_lowest(cycle: &mut [u32]) {
    let lowest = (0..cycle.len()).min_by_key(|&place| cycle[place]);
    cycle.rotate_left(lowest.unwrap_or(0));
}
