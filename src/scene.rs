//! A finished page: positioned glyphs, paths, pictures and links. Writers only translate it.

use std::sync::Arc;

use kurbo::BezPath;

use crate::geometry::{Point, Rect};
use crate::picture::Picture;
use crate::typeset::font::{Font, Shaped};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Color {
    pub rgb: [u8; 3],
    pub alpha: u8,
}

impl Color {
    pub const BLACK: Self = Self::grey(0);
    pub const WHITE: Self = Self::grey(255);
    /// For what the program adds to the page: folios, dates, line numbers.
    pub const QUIET: Self = Self::grey(96);
    /// For resolved comments.
    pub const DIMMED: Self = Self::grey(112);

    pub const fn new(red: u8, green: u8, blue: u8) -> Self {
        Self { rgb: [red, green, blue], alpha: 255 }
    }

    pub const fn grey(level: u8) -> Self {
        Self::new(level, level, level)
    }

    /// This much of the colour on white paper.
    pub fn tint(self, strength: f64) -> Self {
        Self { rgb: self.rgb.map(|c| (255.0 - f64::from(255 - c) * strength).round() as u8), ..self }
    }

    pub fn translucent(self, opacity: f64) -> Self {
        Self { alpha: (opacity * 255.0).round() as u8, ..self }
    }

    pub fn opacity(self) -> f32 {
        f32::from(self.alpha) / 255.0
    }

    pub fn hex(self) -> String {
        let [red, green, blue] = self.rgb;
        format!("#{red:02x}{green:02x}{blue:02x}")
    }
}

#[derive(Clone, Default)]
pub struct Scene {
    pub width: f64,
    pub height: f64,
    pub items: Vec<Item>,
}

#[derive(Clone)]
pub enum Item {
    Text(Run),
    Rect(Rect, Color),
    Shape(Box<Shape>),
    Picture(Rect, Picture),
    Link(Rect, Target),
    /// Items scaled, then moved by `offset`. They are shared, so that placing a line copies nothing.
    Group {
        offset: Point,
        scale: f64,
        items: Arc<[Item]>,
    },
    /// What belongs to the note or callout with this number, so that a viewer can light it up.
    Part(Part, usize, Vec<Item>),
}

#[derive(Clone, Copy)]
pub enum Part {
    Mark,
    Leader,
    Label,
}

/// Words in one font, size and colour on one baseline.
#[derive(Clone)]
pub struct Run {
    pub font: Font,
    pub size: f32,
    pub color: Color,
    pub y: f32,
    pub words: Vec<RunWord>,
}

#[derive(Clone)]
pub struct RunWord {
    pub x: f32,
    /// Whether copied text has a space after this word.
    pub space: bool,
    pub shaped: Arc<Shaped>,
}

#[derive(Clone)]
pub struct Shape {
    pub path: BezPath,
    pub fill: Option<Color>,
    pub stroke: Option<(Color, f64)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    /// A web address, or `#` and the name of a heading.
    Url(Arc<str>),
    /// A height on the page with this index.
    Page(usize, f64),
}

/// An entry of the PDF's outline.
#[derive(Clone)]
pub struct Bookmark {
    pub level: u8,
    pub title: String,
    pub page: usize,
    pub y: f64,
}

impl Item {
    pub fn group(offset: Point, items: Arc<[Item]>) -> Self {
        Self::Group { offset, scale: 1.0, items }
    }

    pub fn fill(path: BezPath, color: Color) -> Self {
        Self::Shape(Box::new(Shape { path, fill: Some(color), stroke: None }))
    }

    pub fn stroke(path: BezPath, color: Color, width: f64) -> Self {
        Self::Shape(Box::new(Shape { path, fill: None, stroke: Some((color, width)) }))
    }

    pub fn line(points: &[Point], color: Color, width: f64) -> Self {
        Self::stroke(polyline(points), color, width)
    }

    pub fn outline(rect: Rect, color: Color, width: f64) -> Self {
        let mut path = polyline(&rect.corners());
        path.close_path();
        Self::stroke(path, color, width)
    }

    pub fn dot(centre: Point, radius: f64, color: Color) -> Self {
        Self::fill(circle(centre, radius), color)
    }
}

pub fn circle(centre: Point, radius: f64) -> BezPath {
    kurbo::Shape::to_path(&kurbo::Circle::new((centre.x, centre.y), radius), 0.01)
}

pub fn polyline(points: &[Point]) -> BezPath {
    let mut path = BezPath::new();
    for (index, point) in points.iter().enumerate() {
        if index == 0 { path.move_to((point.x, point.y)) } else { path.line_to((point.x, point.y)) }
    }
    path
}
