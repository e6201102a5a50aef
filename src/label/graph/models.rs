//! The places that a node's label may take (Seitz, section 2.1).

use std::f64::consts::{FRAC_1_SQRT_2, TAU};
use std::rc::Rc;

use super::{Node, Placed};
use crate::geometry::{Point, Rect};
use crate::settings::value::Model;

/// Between a node and a label beside it, and one on a leader.
const CLOSE: f64 = 0.6;
const DISTANT: f64 = 7.0;
/// Luboschik's spiral: its points, its turns and its radius.
const SPIRAL: (u8, f64, f64) = (40, 6.0, 46.0);
const SLIDES: u8 = 20;
/// From these numbers of visible nodes on, the report drops the spiral, the slider and the eight positions.
const DROPPED_AT: [(Model, usize); 3] = [(Model::Spiral, 100), (Model::Slider, 500), (Model::Eight, 1000)];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spot {
    Corner(u8),
    Side(u8),
    Slide(u8),
    Spiral(u8),
    /// Outside a clump, away from its middle.
    Outline(u8),
    /// On a link.
    Along(u8),
}

impl Spot {
    pub fn outline() -> impl Iterator<Item = Self> {
        (0..28).map(Self::Outline)
    }

    pub fn is_close(&self) -> bool {
        matches!(self, Self::Corner(_) | Self::Slide(_))
    }

    pub fn step(self) -> usize {
        let (Self::Corner(step) | Self::Side(step) | Self::Slide(step) | Self::Spiral(step) | Self::Outline(step) | Self::Along(step)) = self;
        step.into()
    }
}

pub struct Models {
    /// In the order in which they are tried.
    pub spots: Rc<[Spot]>,
    /// The direction and distance of each point of the spiral.
    spiral: Vec<(f64, f64, f64)>,
}

impl Models {
    /// With `visible`, models are dropped as the report's performance modes drop them.
    pub fn new(models: &[Model], visible: Option<usize>) -> Self {
        let is_kept = |model: &&Model| !DROPPED_AT.iter().any(|(own, from)| own == *model && visible.is_some_and(|count| count >= *from));
        let spots = |model: &Model| -> Vec<Spot> {
            match model {
                Model::Four => (0..4).map(Spot::Corner).collect(),
                Model::Eight => (0..4).map(Spot::Side).collect(),
                Model::Slider => (0..SLIDES).map(Spot::Slide).collect(),
                Model::Spiral => (0..SPIRAL.0).map(Spot::Spiral).collect(),
            }
        };
        let point = |step: u8| {
            let share = (f64::from(step + 1) / f64::from(SPIRAL.0)).sqrt();
            let (sin, cos) = (TAU * share * SPIRAL.1).sin_cos();
            (cos, sin, share * SPIRAL.2)
        };
        Self { spots: models.iter().filter(is_kept).flat_map(spots).collect(), spiral: (0..SPIRAL.0).map(point).collect() }
    }

    #[inline]
    pub fn place(&self, node: &Node, spot: Spot, clump: Option<Rect>) -> Option<Placed> {
        let ((width, height), at, close) = (node.size?, node.at, node.radius + CLOSE);
        // The label's box with a given point of it at the origin: -1 puts the label left or above, 1 right or below.
        let boxed = |origin: Point, x: f64, y: f64| Rect::centred(origin.moved(x * width / 2.0, y * height / 2.0), width, height);
        let beside = |frame: Rect| Some(Placed { frame, leader: None, spot });
        let led = |x: f64, y: f64, distance: f64| {
            let port = at.moved(x * distance, y * distance);
            let frame = if x.abs() > 0.35 { boxed(port, x.signum(), 0.0) } else { boxed(port, 0.0, y.signum()) };
            // A tall label beside a large node must still clear it.
            (frame.nearest(at).distance(at) > close).then_some(Placed { frame, leader: Some([at.moved(x * node.radius, y * node.radius), port]), spot })
        };
        match spot {
            Spot::Corner(step) => {
                let (x, y) = [(1.0, -1.0), (-1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)][usize::from(step)];
                beside(boxed(at.moved(x * close * FRAC_1_SQRT_2, y * close * FRAC_1_SQRT_2), x, y))
            }
            Spot::Side(step) => {
                let (x, y) = [(1.0, 0.0), (0.0, -1.0), (-1.0, 0.0), (0.0, 1.0)][usize::from(step)];
                led(x, y, node.radius + DISTANT)
            }
            Spot::Slide(step @ 0..6) => {
                let (x, y) = (if step % 2 == 0 { 1.0 } else { -1.0 }, [0.0, -0.6, 0.6][usize::from(step / 2)]);
                beside(boxed(at.moved(x * close, 0.0), x, y))
            }
            Spot::Slide(step) => {
                let (x, y) = ([0.0, 0.3, -0.3, 0.6, -0.6, 0.85, -0.85][usize::from(step - 6) / 2], if step % 2 == 0 { -1.0 } else { 1.0 });
                beside(boxed(at.moved(0.0, y * close), x, y))
            }
            Spot::Spiral(step) => {
                let (x, y, distance) = self.spiral[usize::from(step)];
                led(x, y, node.radius + distance)
            }
            Spot::Outline(step) => {
                let bounds = clump?;
                let middle = bounds.centre();
                let angle = (at.y - middle.y).atan2(at.x - middle.x) + [0.0, 0.12, -0.12, 0.25, -0.25, 0.5, -0.5][usize::from(step % 7)];
                let radius = bounds.width().hypot(bounds.height()) / 2.0 + DISTANT + 3.0 * height * f64::from(step / 7 + 1);
                let port = middle.moved(radius * angle.cos(), radius * angle.sin());
                let distance = at.distance(port);
                led((port.x - at.x) / distance, (port.y - at.y) / distance, distance)
            }
            Spot::Along(_) => None,
        }
    }
}
