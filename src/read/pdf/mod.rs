//! An annotated PDF: its pages as they are, where their ink lies, and the comments on them.

mod annotations;
mod appearance;
mod bounds;
mod ink;
mod navigation;
mod objects;
mod text;

use std::sync::Arc;

use hayro_svg::hayro_syntax::{LoadPdfError, Pdf};
use kurbo::BezPath;
use rayon::prelude::*;

pub use self::text::PageText;
use super::Context;
use crate::diagnostic::{Diagnostic, Result};
use crate::document::Document;
use crate::geometry::{Point, Rect};
use crate::limits;
use crate::picture::Picture;
use crate::scene::{Bookmark, Item, Target};

/// Positions are as the page is shown: turned upright, from the top left of its crop box.
pub struct ImportedPage {
    pub picture: Picture,
    pub width: f64,
    pub height: f64,
    pub text: PageText,
    /// Pictures and drawings.
    pub solids: Vec<Rect>,
    pub marks: Vec<Mark>,
    /// Filled-in form fields, which belong to the page.
    pub fields: Vec<Item>,
    pub links: Vec<(Rect, Target)>,
    pub bookmarks: Vec<Bookmark>,
}

/// What a reviewer drew on the page.
pub struct Mark {
    pub note: usize,
    pub look: Look,
    /// The marked words, a box for each line. Other marks have none.
    pub words: Vec<Rect>,
    /// Places on the mark where a leader may start.
    pub points: Vec<Point>,
    /// The colour that the reviewer chose, used where no comment gives it one.
    pub color: Option<crate::scene::Color>,
}

pub enum Look {
    Highlight,
    Underline,
    Squiggle,
    StrikeOut,
    Caret,
    Sticky,
    /// An outline and its width.
    Drawn(BezPath, f64),
    /// A stamp, as its maker drew it.
    Stamp(Item),
}

impl Mark {
    pub fn start(&self) -> Point {
        self.words
            .first()
            .map(|first| Point::new(first.x0, first.centre().y))
            .or(self.points.first().copied())
            .unwrap_or_default()
    }
}

impl ImportedPage {
    /// Into reading order: by column, line and place in the line.
    pub fn sort_marks(&mut self) {
        let text = &self.text;
        self.marks.sort_by_cached_key(|mark| {
            let at = mark.start();
            let line = text.line_at(at).map_or(at.y, |line| text.lines[line].baseline);
            (text.gutter.is_some_and(|gutter| at.x > gutter), line as i64, at.x as i64)
        });
    }
}

fn damaged(what: &str) -> Diagnostic {
    Diagnostic::new(format!("the PDF is {what}"), "get a fresh copy, or save it again from a PDF viewer")
}

pub fn open(bytes: Vec<u8>) -> Result<Arc<Pdf>> {
    // The parser would mend a cut file, and lose the comments at its end without a word.
    let end = bytes.iter().rposition(|byte| byte.is_ascii_graphic()).map_or(0, |last| last + 1);
    let tail = &bytes[end.saturating_sub(1024)..end];
    let last = tail.windows(5).rposition(|word| word == b"%%EOF");
    if last.is_none_or(|at| tail[at..].windows(4).any(|word| word == b" obj")) {
        return Err(damaged("cut short"));
    }
    bounds::check(&bytes)?;
    let pdf = guarded(|| Pdf::new(bytes))?.map_err(|error| match error {
        LoadPdfError::Decryption(_) => {
            Diagnostic::new("the PDF is encrypted", "open it with its password, and save a copy without one")
        }
        LoadPdfError::Invalid => damaged("damaged"),
    })?;
    let is_sound = |side: f32| (1.0..=limits::PAGE_POINTS).contains(&side.into());
    match pdf
        .pages()
        .iter()
        .map(|page| page.render_dimensions())
        .position(|size| !is_sound(size.0) || !is_sound(size.1))
    {
        _ if pdf.pages().is_empty() => Err(damaged("without pages")),
        Some(page) => Err(Diagnostic::new(
            format!("page {} is not between 1 and {} points a side", page + 1, limits::PAGE_POINTS),
            "scale it",
        )),
        None => guarded(|| objects::parse_resources(&pdf)).map(|()| Arc::new(pdf)),
    }
}

/// The parser is another project's, and a fault of its own on a broken file must still be a plain error.
fn guarded<T>(work: impl FnOnce() -> T) -> Result<T> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).map_err(|_| damaged("damaged"))
}

pub fn read(bytes: Vec<u8>, name: &str, context: &Context, document: &mut Document) -> Result<()> {
    let pdf = open(bytes)?;
    let first = document.pages.len();
    let page = |index: usize| {
        let (width, height) = pdf.pages()[index].render_dimensions();
        let (text, solids) = ink::survey(&pdf.pages()[index]);
        let (picture, width, height) = (Picture::page(pdf.clone(), index), width.into(), height.into());
        ImportedPage {
            picture,
            width,
            height,
            text,
            solids,
            marks: vec![],
            fields: vec![],
            links: vec![],
            bookmarks: vec![],
        }
    };
    guarded(|| {
        let mut pages: Vec<ImportedPage> = (0..pdf.pages().len()).into_par_iter().map(page).collect();
        navigation::read(&pdf, first, &mut pages);
        annotations::read(&pdf, &mut pages, &mut document.notes, name, context.warnings);
        document.pages.append(&mut pages);
    })?;
    if first == 0 {
        let about =
            |bytes: &Option<Vec<u8>>| bytes.as_deref().map(objects::decode).filter(|text| !text.trim().is_empty());
        (document.title, document.authors) =
            (about(&pdf.metadata().title), about(&pdf.metadata().author).into_iter().collect());
    }
    Ok(())
}
