//! The lines of a contour layer on the page, with their labels and ticks.

use super::contour::{ContourLayer, Quantity};
use super::contour_style::{ContourStyle, Rank, mean_spacing};
use super::labels::Priority;
use super::palette::Palette;
use super::scene::{Group, LabelRule, LineSet, Setting};
use super::track::Track;
use super::{Labels, Map, steps};
use crate::{Error, parallel};

impl ContourLayer<'_> {
    /// How much each level stands out.
    pub(super) fn ranks(&self, map: &Map<'_>) -> Vec<Rank> {
        let (levels, step) = (self.contours.levels(), steps::interval(self.contours));
        let round_a_circle = || steps::cyclic_index_marks(levels, self.period?);
        let marks = match self.index_every {
            Some(every) => steps::one_in(every, levels, step),
            None => round_a_circle().unwrap_or_else(|| steps::index_marks(levels, step)),
        };
        let coast = self.coast(map).filter(|_| self.index_every != Some(0));
        let slack = 1e-9 * step.unwrap_or(0.0);
        let rank = |(&level, is_marked): (&f64, bool)| match coast {
            Some(coast) if (level - coast).abs() <= slack => Rank::Coast,
            _ if is_marked => Rank::Index,
            _ => Rank::Ordinary,
        };
        levels.iter().zip(marks).map(rank).collect()
    }

    /// The edge of the data, where that is not simply the frame.
    pub(super) fn rim(&self, setting: &Setting<'_>) -> Group {
        let mut group = self.group("Edge of data");
        let domain = self.contours.domain();
        if !setting.map.bare && domain.area() < setting.area * (1.0 - 1e-6) {
            let rings = domain.iter().flat_map(|polygon| polygon.rings());
            group.lines.push(LineSet {
                tracks: rings.map(|ring| setting.track(&ring.into())).collect(),
                stroke: setting.theme.line(0.6).with_color(setting.theme.faint(0.5)),
                ..LineSet::default()
            });
        }
        group
    }

    /// The tracks of each level, and which of them go round depressions.
    fn tracks(&self, setting: &Setting<'_>) -> Vec<(Vec<Track>, Vec<usize>)> {
        let levels = self.contours.levels();
        let mut sorted = vec![(Vec::new(), Vec::new()); levels.len()];
        let speck = 2.0 * setting.theme.tolerance();
        let (lines, tracer) = (self.contours.lines(), setting.tracer());
        let tracks = parallel::map(lines.iter(), |line| tracer.track(&line.into()));
        for (line, track) in lines.iter().zip(tracks) {
            let shows = setting.map.bare || track.bounds.size().max_side() > speck;
            let level = levels.partition_point(|&level| level < line.level());
            if shows
                && setting.view.reach().overlaps(track.bounds)
                && let Some((tracks, depressions)) = sorted.get_mut(level)
            {
                let is_hollow = match self.quantity {
                    Some(Quantity::Depths) => line.is_closed() && !line.is_depression(),
                    _ => line.is_depression(),
                };
                depressions.extend(is_hollow.then_some(tracks.len()));
                tracks.push(track);
            }
        }
        sorted
    }

    pub(super) fn line_groups(
        &self,
        setting: &Setting<'_>,
        palette: Option<&Palette<'_>>,
    ) -> Result<[Group; 4], Error> {
        let (map, levels) = (setting.map, self.contours.levels());
        let (tracks, ranks) = (self.tracks(setting), self.ranks(map));
        let shown = || (0..levels.len()).filter(|&level| !tracks[level].0.is_empty());
        let is_shown = |rank: Rank| shown().any(|level| ranks[level] == rank);
        let style = ContourStyle {
            theme: setting.theme,
            palette,
            filled: self.fill,
            stroke: self.stroke.as_ref(),
            choice: self.choice,
            indexed: is_shown(Rank::Index) || is_shown(Rank::Coast),
            coastal: is_shown(Rank::Coast),
            spacing: mean_spacing(
                tracks.iter().flat_map(|level| &level.0),
                setting.view.reach(),
            ),
        };
        let lesser = match shown().count() {
            _ if !is_shown(Rank::Index) || self.level_names.is_some() => Priority::Major,
            ..=20 => Priority::Minor,
            _ => Priority::Crowd,
        };
        let rising = if setting.view.is_mirrored() {
            -1.0
        } else {
            1.0
        };
        let uphill = match self.quantity {
            Some(Quantity::Depths) => -rising,
            _ => rising,
        };
        let has_ticks = self.has_depression_ticks() && !map.bare;

        let is_plain = palette.is_none() && self.stroke.is_none() && self.choice.color.is_none();
        let names = self.names();
        let mut groups =
            ["Contours", "Index contours", "Depression ticks", "Coast"].map(|n| self.group(n));
        for (level, (tracks, depressions)) in tracks.into_iter().enumerate() {
            let rank = ranks[level];
            if has_ticks && rank != Rank::Coast {
                let rings = depressions.iter().map(|&ring| &tracks[ring]);
                let ticks = style.ticks(level, rings, -uphill);
                groups[2].lines.push(LineSet { is_plain, ..ticks });
            }
            let mut stroke = style.stroke(level, rank);
            if self.dashed_negatives && levels[level] < 0.0 {
                stroke = stroke.with_dash(style.dashes());
            }
            let (group, label_rule, priority) = match rank {
                Rank::Ordinary => (0, LabelRule::Avoided, lesser),
                Rank::Index => (1, LabelRule::Avoided, Priority::Major),
                Rank::Coast => (3, LabelRule::Kept, Priority::Major),
            };
            let is_labelled = self.labels && rank != Rank::Coast;
            groups[group].lines.push(LineSet {
                tracks,
                stroke,
                label_rule,
                spread: if map.bare { 0.0 } else { style.spread(rank) },
                label: setting.label(&names[level])?.filter(|_| is_labelled),
                priority,
                is_plain,
                sense: if map.labels == Labels::Uphill {
                    uphill
                } else {
                    0.0
                },
                ..LineSet::default()
            });
        }
        Ok(groups)
    }
}
