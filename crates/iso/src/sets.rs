//! Disjoint sets, each named by its earliest member.

#[derive(Debug, Clone, Default)]
pub(crate) struct Sets {
    parents: Vec<u32>,
}

impl Sets {
    /// `count` sets of one member.
    pub fn new(count: usize) -> Self {
        Self {
            parents: (0..count as u32).collect(),
        }
    }

    /// Adds a set of one member, and gives it.
    #[inline]
    pub fn add(&mut self) -> u32 {
        let member = self.parents.len() as u32;
        self.parents.push(member);
        member
    }

    /// The earliest member of the set of `member`.
    #[inline]
    pub fn root(&mut self, mut member: u32) -> u32 {
        while self.parents[member as usize] != member {
            let above = self.parents[self.parents[member as usize] as usize];
            self.parents[member as usize] = above;
            member = above;
        }
        member
    }

    /// Merges the sets of two members, and gives the earliest member.
    #[inline]
    pub fn join(&mut self, a: u32, b: u32) -> u32 {
        let (a, b) = (self.root(a), self.root(b));
        self.parents[a.max(b) as usize] = a.min(b);
        a.min(b)
    }

    /// The number of each member's set. Sets are numbered in the order of their earliest members.
    pub fn numbered(mut self) -> Vec<u32> {
        let mut count = 0;
        for member in 0..self.parents.len() {
            let parent = self.parents[member] as usize;
            // A parent comes before its child, so it already holds its number.
            self.parents[member] = if parent == member {
                count
            } else {
                self.parents[parent]
            };
            count += u32::from(parent == member);
        }
        self.parents
    }
}
