//! The spatial index, packed and written straight into the tables of SQLite's R-tree module.
//!
//! Inserting each box through the module costs more than all the rest of the file, and leaves its
//! nodes a third empty.

use rusqlite::Connection;

use super::geometry::Envelope;
use super::names::quoted;

/// The module knows the root by this number.
const ROOT: i64 = 1;

/// The entries of a node, which is the module's own choice for two dimensions.
const FAN: usize = 51;

/// Two bytes each for the depth and the count, and then an id and four floats for each entry.
const NODE_BYTES: usize = 4 + 24 * FAN;

/// Features go into leaves this many at a time, so that memory does not grow with the file.
const BATCH: usize = FAN << 11;

/// The rows of one statement, in the tables that have a row for each entry.
const ROWS_AT_ONCE: usize = 128;

/// A feature or a node, with a box that holds it.
#[derive(Debug, Clone, Copy)]
struct Entry {
    id: i64,
    bounds: [f32; 4],
}

#[derive(Debug)]
pub(super) struct PackedTree {
    name: String,
    /// The features that are in no leaf yet.
    loose: Vec<Entry>,
    leaves: Vec<Entry>,
    last_node: i64,
}

impl PackedTree {
    /// Makes the empty index of a table of features.
    pub fn create(database: &Connection, table: &str) -> rusqlite::Result<Self> {
        let name = format!("rtree_{table}_geom");
        database.execute_batch(&format!(
            "CREATE VIRTUAL TABLE {} USING rtree(id, minx, maxx, miny, maxy);",
            quoted(&name)
        ))?;
        Ok(Self {
            name,
            loose: Vec::new(),
            leaves: Vec::new(),
            last_node: ROOT,
        })
    }

    pub fn add(
        &mut self,
        database: &Connection,
        id: i64,
        envelope: Envelope,
    ) -> rusqlite::Result<()> {
        if self.loose.len() == BATCH {
            self.make_leaves(database)?;
        }
        let [x0, x1, y0, y1] = envelope;
        let bounds = [at_most(x0), at_least(x1), at_most(y0), at_least(y1)];
        self.loose.push(Entry { id, bounds });
        Ok(())
    }

    /// Writes the nodes that remain, and the triggers that keep them right.
    pub fn finish(&mut self, database: &Connection, table: &str) -> rusqlite::Result<()> {
        let (mut entries, mut depth) = match self.leaves.is_empty() {
            true => (std::mem::take(&mut self.loose), 0),
            false => {
                self.make_leaves(database)?;
                (std::mem::take(&mut self.leaves), 1)
            }
        };
        while entries.len() > FAN {
            entries = self.pack(database, &mut entries, depth)?;
            depth += 1;
        }
        self.write_node(database, ROOT, depth, &entries)?;
        self.write_owners(
            database,
            depth,
            entries.iter().map(|it| [it.id, ROOT]).collect(),
        )?;
        database.execute_batch(&index_triggers(table))
    }

    fn make_leaves(&mut self, database: &Connection) -> rusqlite::Result<()> {
        let mut loose = std::mem::take(&mut self.loose);
        let leaves = self.pack(database, &mut loose, 0)?;
        self.leaves.extend(leaves);
        loose.clear();
        self.loose = loose;
        Ok(())
    }

    /// Groups neighbouring `entries` into nodes, by Leutenegger's sort-tile-recursive method.
    fn pack(
        &mut self,
        database: &Connection,
        entries: &mut [Entry],
        depth: u16,
    ) -> rusqlite::Result<Vec<Entry>> {
        let slice = FAN * (entries.len().div_ceil(FAN).isqrt() + 1);
        partition(entries, slice, 0);
        entries
            .chunks_mut(slice)
            .for_each(|slice| partition(slice, FAN, 1));
        let (mut nodes, mut owners) = (Vec::new(), Vec::with_capacity(entries.len()));
        for group in entries.chunks(FAN) {
            self.last_node += 1;
            let id = self.last_node;
            self.write_node(database, id, 0, group)?;
            owners.extend(group.iter().map(|entry| [entry.id, id]));
            let bounds = group
                .iter()
                .fold(group[0].bounds, |a, Entry { bounds: b, .. }| {
                    [
                        a[0].min(b[0]),
                        a[1].max(b[1]),
                        a[2].min(b[2]),
                        a[3].max(b[3]),
                    ]
                });
            nodes.push(Entry { id, bounds });
        }
        self.write_owners(database, depth, owners)?;
        Ok(nodes)
    }

    /// Only the root states its `depth`.
    fn write_node(
        &self,
        database: &Connection,
        id: i64,
        depth: u16,
        entries: &[Entry],
    ) -> rusqlite::Result<()> {
        let mut data = Vec::with_capacity(NODE_BYTES);
        data.extend(
            [depth, entries.len() as u16]
                .map(u16::to_be_bytes)
                .as_flattened(),
        );
        for entry in entries {
            data.extend(entry.id.to_be_bytes());
            data.extend(entry.bounds.map(f32::to_be_bytes).as_flattened());
        }
        data.resize(NODE_BYTES, 0);
        let insert = format!(
            "INSERT OR REPLACE INTO {} VALUES (?, ?)",
            self.table("node")
        );
        database
            .prepare_cached(&insert)?
            .execute((id, data))
            .map(drop)
    }

    /// Records the node that holds each entry, for the nodes at this `depth` above the features.
    fn write_owners(
        &self,
        database: &Connection,
        depth: u16,
        mut owners: Vec<[i64; 2]>,
    ) -> rusqlite::Result<()> {
        // Rows in order are appended, with no search.
        owners.sort_unstable_by_key(|[id, _]| *id);
        let table = self.table(if depth == 0 { "rowid" } else { "parent" });
        let (whole, rest) = owners.split_at(owners.len() / ROWS_AT_ONCE * ROWS_AT_ONCE);
        for (rows, count) in [(whole, ROWS_AT_ONCE), (rest, 1)] {
            let marks = vec!["(?, ?)"; count].join(", ");
            let mut insert =
                database.prepare_cached(&format!("INSERT INTO {table} VALUES {marks}"))?;
            for rows in rows.chunks(count) {
                insert.execute(rusqlite::params_from_iter(rows.as_flattened()))?;
            }
        }
        Ok(())
    }

    fn table(&self, suffix: &str) -> String {
        quoted(&format!("{}_{suffix}", self.name))
    }
}

/// Orders `entries` along an axis just so far that each run of `size` lies before the next.
fn partition(entries: &mut [Entry], size: usize, axis: usize) {
    if entries.len() <= size {
        return;
    }
    let middle = entries.len().div_ceil(size) / 2 * size;
    let centre = |entry: &Entry| entry.bounds[2 * axis] + entry.bounds[2 * axis + 1];
    entries.select_nth_unstable_by(middle, |a, b| centre(a).total_cmp(&centre(b)));
    let (before, after) = entries.split_at_mut(middle);
    partition(before, size, axis);
    partition(after, size, axis);
}

fn at_most(value: f64) -> f32 {
    match value as f32 {
        single if f64::from(single) > value => single.next_down(),
        single => single,
    }
}

fn at_least(value: f64) -> f32 {
    -at_most(-value)
}

/// The triggers that the standard requires, which keep the index right when a GIS edits the table.
fn index_triggers(table: &str) -> String {
    let (features, rtree) = (quoted(table), quoted(&format!("rtree_{table}_geom")));
    let present = "(NEW.geom NOT NULL AND NOT ST_IsEmpty(NEW.geom))";
    let absent = "(NEW.geom IS NULL OR ST_IsEmpty(NEW.geom))";
    let (kept, changed) = ("OLD.fid = NEW.fid", "OLD.fid != NEW.fid");
    let add = format!(
        "INSERT OR REPLACE INTO {rtree} VALUES (NEW.fid, ST_MinX(NEW.geom), ST_MaxX(NEW.geom), \
         ST_MinY(NEW.geom), ST_MaxY(NEW.geom));"
    );
    let remove = format!("DELETE FROM {rtree} WHERE id = OLD.fid;");
    let remove_both = format!("DELETE FROM {rtree} WHERE id IN (OLD.fid, NEW.fid);");
    [
        ("insert", "INSERT", present.into(), &add),
        (
            "update1",
            "UPDATE OF geom",
            format!("{kept} AND {present}"),
            &add,
        ),
        (
            "update2",
            "UPDATE OF geom",
            format!("{kept} AND {absent}"),
            &remove,
        ),
        (
            "update3",
            "UPDATE",
            format!("{changed} AND {present}"),
            &format!("{remove} {add}"),
        ),
        (
            "update4",
            "UPDATE",
            format!("{changed} AND {absent}"),
            &remove_both,
        ),
        ("delete", "DELETE", "OLD.geom NOT NULL".into(), &remove),
    ]
    .map(|(suffix, event, condition, action)| {
        let name = quoted(&format!("rtree_{table}_geom_{suffix}"));
        format!(
            "CREATE TRIGGER {name} AFTER {event} ON {features} WHEN {condition} BEGIN {action} END;"
        )
    })
    .concat()
}
