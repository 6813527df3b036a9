//! The solutions of one relation, traced on linear or logarithmic axes.

use epure_dataset::{Charting, LogPlane};
use epure_formula::Relation;
use epure_iso::implicit::{Curve, Region, Tracer};
use epure_iso::{Error, Lines, Polygons};

use super::plane::InPlane;

/// A rectangle, as its lowest and its highest corner.
pub(super) type Corners = [[f64; 2]; 2];

/// What a [`Tracer`] found, in the relation's own x and y.
#[derive(Debug, Default)]
pub(super) struct Solutions {
    /// The lines and points that bound no area.
    pub lines: Lines,
    pub area: Option<Area>,
    /// Where an equation holds on whole areas.
    pub regions: Vec<Corners>,
    pub undecided: Vec<Corners>,
    pub undecided_area: Polygons,
    /// Whether finding nothing proves that there is nothing.
    pub is_sure: bool,
}

#[derive(Debug)]
pub(super) struct Area {
    pub polygons: Polygons,
    pub included: Lines,
    pub excluded: Lines,
}

impl Solutions {
    /// Takes all that is drawn onto a map.
    pub fn move_onto(&mut self, charting: &Charting) -> Result<(), epure_dataset::Error> {
        self.lines = charting.lines(&self.lines)?;
        self.undecided_area = charting.polygons(&self.undecided_area)?;
        if let Some(area) = &mut self.area {
            area.polygons = charting.polygons(&area.polygons)?;
            area.included = charting.lines(&area.included)?;
            area.excluded = charting.lines(&area.excluded)?;
        }
        Ok(())
    }

    /// With a `plane`, the tracer's window lies in it.
    pub fn find(
        tracer: &Tracer,
        relation: &Relation,
        plane: Option<&LogPlane>,
    ) -> Result<Self, Error> {
        let data = ToData(plane);
        let region = || match plane {
            Some(plane) => data.region(&tracer.region(&InPlane {
                inner: relation,
                plane,
            })?),
            None => data.region(&tracer.region(relation)?),
        };
        let Some(formula) = relation.equation() else {
            return region();
        };
        let curve = data.curve(&match plane {
            Some(plane) => tracer.trace(&InPlane {
                inner: formula,
                plane,
            })?,
            None => tracer.trace(formula)?,
        })?;
        if curve.regions.is_empty() {
            return Ok(curve);
        }
        let shaded = region()?;
        let has_area = shaded.polygons().count() > 0;
        Ok(match has_area {
            true => Self {
                regions: curve.regions,
                ..shaded
            },
            false => curve,
        })
    }

    pub fn polygons(&self) -> impl Iterator<Item = epure_iso::Polygon<'_>> {
        self.area.iter().flat_map(|area| area.polygons.iter())
    }

    pub fn is_empty(&self) -> bool {
        let has_nothing = |area: &Area| area.polygons.is_empty() && area.excluded.is_empty();
        self.lines.is_empty()
            && self.area.as_ref().is_none_or(has_nothing)
            && self.regions.is_empty()
            && self.undecided.is_empty()
    }
}

/// Takes results from the plane in which they were traced, if there is one.
struct ToData<'a>(Option<&'a LogPlane>);

impl ToData<'_> {
    fn curve(&self, curve: &Curve) -> Result<Solutions, Error> {
        let corner = |corner| self.0.map_or(corner, |plane| plane.to_data(corner));
        let boxes = |boxes: &[Corners]| boxes.iter().map(|it| it.map(corner)).collect();
        Ok(Solutions {
            lines: match curve.sporadic() {
                [] => self.lines(curve.lines())?,
                points => {
                    let own = curve.lines().iter().map(|line| line.points());
                    self.lines(&Lines::new(own.chain(points.chunks(1)))?)?
                }
            },
            area: None,
            regions: boxes(curve.regions()),
            undecided: boxes(curve.undecided()),
            undecided_area: self.polygons(curve.undecided_area())?,
            is_sure: true,
        })
    }

    fn region(&self, region: &Region) -> Result<Solutions, Error> {
        let area = Area {
            polygons: self.polygons(region.polygons())?,
            included: self.lines(region.included())?,
            excluded: self.lines(region.excluded())?,
        };
        Ok(Solutions {
            area: Some(area),
            is_sure: region.is_proved_empty(),
            ..self.curve(region.curve())?
        })
    }

    fn lines(&self, lines: &Lines) -> Result<Lines, Error> {
        (self.0).map_or_else(|| Ok(lines.clone()), |it| it.lines_in_data(lines, true))
    }

    fn polygons(&self, polygons: &Polygons) -> Result<Polygons, Error> {
        (self.0).map_or_else(|| Ok(polygons.clone()), |it| it.polygons_in_data(polygons))
    }
}
