//! Running a page's content to learn where its glyphs and pictures are.

use hayro_svg::hayro_interpret::font::Glyph;
use hayro_svg::hayro_interpret::hayro_cmap::BfString;
use hayro_svg::hayro_interpret::{
    self as interpreter, BlendMode, CacheKey, ClipPath, Device, FillRule, GlyphDrawMode, Image, InterpreterCache,
    InterpreterSettings, Paint, PathDrawMode, SoftMask,
};
use hayro_svg::hayro_syntax::content::TypedIter;
use hayro_svg::hayro_syntax::object::{Dict, Name, Stream};
use hayro_svg::hayro_syntax::page::{Page, Resources};
use kurbo::{Affine, BezPath, Shape as _};
use rustc_hash::FxHashMap;

use super::objects::{self, Space};
use super::text::{Letter, PageText};
use crate::geometry::{Point, Rect};
use crate::scene::{Color, Item, Shape};

/// A picture or a shape with more letters than this on top of it is a background or a frame.
const LETTERS_ON_A_GROUND: usize = 20;
/// Past this many, further shapes are joined to the last.
const MOST_SOLIDS: usize = 20_000;

fn rect(bounds: kurbo::Rect) -> Rect {
    Rect::new(bounds.x0, bounds.y0, bounds.x1, bounds.y1)
}

fn color(paint: &Paint) -> Option<Color> {
    let Paint::Color(color) = paint else { return None };
    let [red, green, blue, alpha] = color.to_rgba().to_rgba8();
    Some(Color { rgb: [red, green, blue], alpha })
}

#[derive(Default)]
struct Recorder {
    letters: Vec<Letter>,
    solids: Vec<Rect>,
    known: FxHashMap<u128, (Option<kurbo::Rect>, f64, String)>,
    clips: Vec<kurbo::Rect>,
    /// Where an appearance is copied: its paths, and whether they are all of it.
    copy: Option<(Vec<Item>, bool)>,
}

impl Recorder {
    fn clipped(&self, bounds: kurbo::Rect) -> Option<Rect> {
        let shown = self.clips.last().map_or(Some(bounds), |clip| clip.overlaps(bounds).then(|| clip.intersect(bounds)));
        shown.map(rect).filter(Rect::is_valid)
    }

    fn solid(&mut self, bounds: kurbo::Rect) {
        let Some(own) = self.clipped(bounds) else { return };
        match self.solids.get_mut(MOST_SOLIDS) {
            Some(last) => *last = last.union(&own),
            None => self.solids.push(own),
        }
    }
}

impl<'a> Device<'a> for Recorder {
    fn set_soft_mask(&mut self, _: Option<SoftMask<'a>>) {}
    fn set_blend_mode(&mut self, _: BlendMode) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}
    fn pop_transparency_group(&mut self) {}

    fn push_clip_path(&mut self, clip: &ClipPath) {
        let own = clip.path.bounding_box();
        self.clips.push(self.clips.last().map_or(own, |outer| outer.intersect(own)));
    }

    fn pop_clip_path(&mut self) {
        self.clips.pop_if({
            let nested = self.clips.len() > 1;
            move |_| nested
        });
    }

    fn draw_path(&mut self, path: &BezPath, transform: Affine, paint: &Paint<'a>, mode: &PathDrawMode) {
        let width = if let PathDrawMode::Stroke(stroke) = mode { f64::from(stroke.line_width) * transform.determinant().abs().sqrt() } else { 0.0 };
        if let (Some((items, _)), Some(color)) = (&mut self.copy, color(paint)) {
            let (is_fill, even_odd) = (matches!(mode, PathDrawMode::Fill(_)), matches!(mode, PathDrawMode::Fill(FillRule::EvenOdd)));
            let (fill, stroke) = (is_fill.then_some(color), (!is_fill).then_some((color, width)));
            items.push(Item::Shape(Box::new(Shape { path: transform * path, fill, even_odd, stroke })));
        }
        if !path.is_empty() && color(paint).is_none_or(|color| color.rgb.iter().any(|&part| part < 205)) {
            self.solid(transform.transform_rect_bbox(path.bounding_box()).inflate(width / 2.0, width / 2.0));
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, transform: Affine) {
        self.copy.iter_mut().for_each(|copy| copy.1 = false);
        self.solid(transform.transform_rect_bbox(kurbo::Rect::new(0.0, 0.0, image.width().into(), image.height().into())));
    }

    fn draw_glyph(&mut self, glyph: &Glyph<'a>, transform: Affine, own: Affine, paint: &Paint<'a>, mode: &GlyphDrawMode) {
        let whole = transform * own;
        let text = || match glyph.as_unicode() {
            Some(BfString::Char(c)) => c.to_string(),
            Some(BfString::String(text)) => text,
            None => "\u{fffd}".into(),
        };
        let (ink, advance, text) = match glyph {
            Glyph::Outline(outlined) if self.copy.is_some() => {
                return self.draw_path(&outlined.outline(), whole, paint, &PathDrawMode::Fill(FillRule::NonZero));
            }
            Glyph::Outline(outlined) => {
                let (ink, advance, text) = self.known.entry(outlined.identifier().cache_key()).or_insert_with(|| {
                    let outline = outlined.outline();
                    ((!outline.is_empty()).then(|| outline.bounding_box()), outlined.advance_width().unwrap_or(0.0).into(), text())
                });
                (ink.map(|ink| whole.transform_rect_bbox(ink)), *advance, text.clone())
            }
            Glyph::Type3(drawn) => {
                let mut inner = Self::default();
                drawn.interpret(&mut inner, transform, own, paint);
                let ink = inner.solids.into_iter().reduce(|a, b| a.union(&b));
                (ink.map(|ink| kurbo::Rect::new(ink.x0, ink.y0, ink.x1, ink.y1)), 0.0, text())
            }
        };
        // Glyph space has 1000 units to the em.
        let at = |x: f64, y: f64| (whole * kurbo::Point::new(x, y)).into();
        let [origin, end, top] = [at(0.0, 0.0), at(advance, 0.0), at(0.0, 1000.0)].map(|(x, y): (f64, f64)| Point::new(x, y));
        let is_seen = !matches!(mode, GlyphDrawMode::Invisible);
        // The text layer of a scan has glyphs with no outline.
        let unseen = (!text.trim().is_empty()).then(|| Rect::around([origin, end, origin.lerp(top, 0.7)]));
        let frame = ink.map_or(unseen, |ink| self.clipped(ink)).filter(|_| origin.is_finite() && end.is_finite() && top.is_finite());
        self.letters.push(Letter { frame, origin, end, top, text, is_seen });
    }
}

fn run<'a>(page: &Page<'a>, transform: Affine, recorder: &mut Recorder, content: Option<(&[u8], Resources<'a>)>) {
    let paper = Space::of(page).paper;
    let paper = kurbo::Rect::new(0.0, 0.0, paper.x1, paper.y1);
    let settings = InterpreterSettings { render_annotations: false, ..Default::default() };
    let cache = InterpreterCache::new();
    let mut context = interpreter::Context::new(transform, paper, &cache, page.xref(), settings);
    recorder.clips.push(paper);
    match content {
        Some((bytes, resources)) => interpreter::interpret(TypedIter::new(bytes), &resources, &mut context, recorder),
        None => interpreter::interpret_page(page, &mut context, recorder),
    }
}

/// A page's text, and the boxes of what else leaders must avoid.
pub fn survey(page: &Page) -> (PageText, Vec<Rect>) {
    let (space, mut recorder) = (Space::of(page), Recorder::default());
    run(page, space.transform, &mut recorder, None);
    let Recorder { letters, mut solids, .. } = recorder;
    let seen: Vec<Point> = letters.iter().filter(|letter| letter.is_seen).filter_map(|letter| letter.frame).map(|frame| frame.centre()).collect();
    solids.retain(|solid| {
        // Crossing the upright rule of a table does no harm.
        let is_upright_rule = solid.width() < 2.5 && solid.height() > 6.0;
        let is_large = solid.width() * solid.height() > 400.0;
        !is_upright_rule && !(is_large && seen.iter().filter(|&&at| solid.contains(at)).nth(LETTERS_ON_A_GROUND).is_some())
    });
    (PageText::new(letters, space.paper), solids)
}

/// An annotation as its maker drew it, if that is all paths and letters.
pub fn appearance<'a>(page: &Page<'a>, annotation: &Dict<'a>) -> Option<Vec<Item>> {
    let looks = annotation.get::<Dict>("AP")?;
    let stream = looks.get::<Stream>("N").or_else(|| looks.get::<Dict>("N")?.get::<Stream>(&*annotation.get::<Name>("AS")?))?;
    let corners = |dict: &Dict, key| <[f64; 4]>::try_from(objects::numbers(dict, key)).ok().map(|[a, b, c, d]| kurbo::Rect::new(a, b, c, d).abs());
    let matrix = objects::numbers(stream.dict(), "Matrix").try_into().map_or(Affine::IDENTITY, Affine::new);
    let (from, to) = (matrix.transform_rect_bbox(corners(stream.dict(), "BBox")?), corners(annotation, "Rect")?);
    let fitted = Affine::translate(-from.origin().to_vec2()).then_scale_non_uniform(to.width() / from.width(), to.height() / from.height());
    let transform = Space::of(page).transform * fitted.then_translate(to.origin().to_vec2()) * matrix;
    let resources = Resources::from_parent(stream.dict().get::<Dict>("Resources").unwrap_or_default(), page.resources().clone());
    let mut recorder = Recorder { copy: Some((Vec::new(), true)), ..Recorder::default() };
    run(page, Some(transform).filter(Affine::is_finite)?, &mut recorder, Some((&stream.decoded().ok()?, resources)));
    recorder.copy.filter(|(items, is_whole)| *is_whole && !items.is_empty()).map(|copy| copy.0)
}
