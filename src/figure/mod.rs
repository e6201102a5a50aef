//! A drawing with callouts, on a page of its own or inside a document.

mod survey;

use crate::diagnostic::{Diagnostic, Result, Warnings};
use crate::document::{Align, Comment};
use crate::geometry::{Point, Rect};
use crate::label::figure::{self, Candidate, Placement, Study, Task};
use crate::picture::{Callout, POINTS_PER_PIXEL, Picture};
use crate::read::{self, Context};
use crate::scene::{Color, Item, Part, Scene};
use crate::typeset::{Column, Line, Typesetter};
use crate::write::{layout, list};
use crate::{Proof, Settings, Source, limits, paint};

/// A drawing's longer side is brought into this range, so that labels are neither specks nor giants beside it.
const SIZES: (f64, f64) = (400.0, 1200.0);
const PAGE_MARGIN: f64 = 14.0;
/// Longer labels wrap, in em.
const WIDEST_LABEL: f64 = 14.0;
const PAD: (f64, f64) = (2.0, 0.5);

/// Callouts over a picture whose top left is the origin.
pub(crate) struct Annotated {
    pub items: Vec<Item>,
    /// Holds the picture and its labels.
    pub bounds: Rect,
    placement: Placement,
}

/// A labelled drawing, with what it takes to turn a place on its page into a pin.
#[cfg_attr(not(feature = "preview"), expect(dead_code))]
pub(crate) struct Figure {
    pub proof: Proof,
    pub picture: Picture,
    pub callouts: Vec<Callout>,
    /// The drawing's place on the page.
    pub frame: Rect,
}

/// Puts callouts on an SVG, PNG or JPEG. `labels` is a YAML, JSON or CSV list, as `docs/figures.md` describes.
pub fn figure(drawing: &Source, labels: &Source, settings: &Settings) -> Result<Proof> {
    Ok(pinned(drawing, labels, settings, &[])?.proof)
}

/// `pins` overrule those of the file: each names a label by its text and how many before it have the same,
/// and gives its middle in pixels, or `None` to let it go.
pub(crate) fn pinned(
    drawing: &Source,
    labels: &Source,
    settings: &Settings,
    pins: &[((String, usize), Option<Point>)],
) -> Result<Figure> {
    let (files, warnings) = (drawing.files(), Warnings::default());
    let context = Context::new(settings.resolve(None, &files, &warnings)?, labels, &files, &warnings);
    let (input, template) = (&drawing.inputs[0], &*context.template);
    let picture = read::picture::decode(input.bytes(&files)?, &input.name(), input.folder(), &context)
        .map_err(|error| error.in_file(&input.name()))?;
    let mut callouts = Vec::new();
    for list in &labels.inputs {
        callouts.extend(read::callouts::read(&list.bytes(&files)?, &list.name(), &picture, &context)?);
    }
    for ((text, earlier), pin) in pins {
        if let Some(callout) = callouts.iter_mut().filter(|callout| callout.text == *text).nth(*earlier) {
            callout.pin = *pin;
        }
    }
    if template.figure.cost_map.0 > callouts.len() {
        let message = format!("there is no label {} for `figure.cost-map`", template.figure.cost_map.0);
        return Err(Diagnostic::new(message, format!("the labels are 1 to {}", callouts.len())));
    }

    let (width, height) = picture.size();
    let natural = (width.max(height) * POINTS_PER_PIXEL).clamp(SIZES.0, SIZES.1) / width.max(height);
    let scale = template.figure.width.0.map_or(natural, |wanted| wanted.0.max(10.0) / width);
    let typesetter = Typesetter::new(template, None, &files, &warnings)?;
    let Annotated { mut items, bounds, placement } =
        annotate(&typesetter, &picture, &callouts, scale, template.figure.size.0);
    let (own, page) = (Rect::new(0.0, 0.0, width * scale, height * scale), bounds.grown(PAGE_MARGIN, PAGE_MARGIN));
    if page.width().max(page.height()) > limits::PAGE_POINTS {
        let message = format!("the labelled drawing is larger than {} points", limits::PAGE_POINTS);
        return Err(Diagnostic::new(message, "make `figure.width` or `figure.size` smaller, or use fewer labels"));
    }
    items.insert(0, Item::Picture(own, picture.clone()));
    let (dx, dy) = (-page.x0, -page.y0);
    let note = |(index, (label, callout)): (usize, (&Candidate, &Callout))| {
        let leader: Vec<Point> = label.leader().into_iter().map(|at| at.moved(dx, dy)).collect();
        layout::Note::free(
            index + 1,
            &callout.text,
            Point::new(callout.site.x * scale + dx, callout.site.y * scale + dy),
            label.frame.moved(dx, dy),
            &leader,
        )
    };
    let notes = placement.labels.iter().zip(&callouts).enumerate().map(note).collect();
    let scene = Scene {
        width: page.width(),
        height: page.height(),
        items: vec![Item::group(Point::new(dx, dy), items.into())],
    };
    let record = layout::Page::drawing(page.width(), page.height(), own.moved(dx, dy), notes);
    let mut proof = Proof::new(vec![scene], vec![record], template, files.used(), warnings.take());
    let figures = [callouts.len().to_string(), placement.conflicts.len().to_string(), format!("{:.1}", placement.cost)];
    proof.metrics = Some(list::table([["labels", "conflicts", "cost"].map(str::to_owned), figures]));
    Ok(Figure { proof, picture, callouts, frame: own.moved(dx, dy) })
}

/// Places and draws callouts for a picture at `scale` points to a pixel.
pub(crate) fn annotate(
    typesetter: &Typesetter,
    picture: &Picture,
    callouts: &[Callout],
    scale: f64,
    size: f64,
) -> Annotated {
    let (template, settings) = (typesetter.template, &typesetter.template.figure);
    let column = Column {
        align: Align::Start,
        leading: 1.15 * size,
        ..typesetter.caption_column(WIDEST_LABEL * size, size, settings.color)
    };
    let texts: Vec<Vec<Line>> = callouts.iter().map(|callout| flush_left(typesetter, &callout.text, column)).collect();
    let on_page = |at: Point| Point::new(at.x * scale, at.y * scale);
    let task = |(callout, lines): (&Callout, &Vec<Line>)| Task {
        site: on_page(callout.site),
        width: lines.iter().map(Line::width).fold(0.0, f64::max) + 2.0 * PAD.0,
        height: lines.iter().map(Line::height).sum::<f64>() + 2.0 * PAD.1,
        pin: callout.pin.map(on_page),
    };
    let tasks: Vec<Task> = callouts.iter().zip(&texts).map(task).collect();
    let ink = survey::ink_map(picture, scale, settings);
    let placement = figure::place(&ink, &tasks, settings, &template.into());
    for &label in &placement.conflicts {
        let message = format!(
            "label {} (`{}`) meets another label or leader",
            label + 1,
            crate::diagnostic::excerpt(&callouts[label].text, 40)
        );
        typesetter
            .warnings
            .push(Diagnostic::new(message, "move or remove the pins near it, or make `figure.width` larger"));
    }

    if placement.is_crowded {
        let message = "the sites are too close together for their labels, so most stand in a border";
        typesetter
            .warnings
            .push(Diagnostic::new(message, "make `figure.width` larger or `figure.size` smaller").as_notice());
    }

    let mut items = placement.study.as_ref().map(study).unwrap_or_default();
    for (number, (label, lines)) in (1..).zip(placement.labels.iter().zip(&texts)) {
        let (mut own, mut y) = (vec![Item::Rect(label.frame, Color::WHITE.translucent(0.86))], label.frame.y0 + PAD.1);
        for line in lines {
            // Lines are flush with the side at which the leader arrives.
            let x = if label.port().x >= label.frame.x1 {
                label.frame.x1 - PAD.0 - line.width()
            } else {
                label.frame.x0 + PAD.0
            };
            own.push(line.at(x, y + line.ascent));
            y += line.height();
        }
        items.push(Item::Part(Part::Label, number, own));
        items.push(Item::Part(Part::Leader, number, paint::leader(&label.leader(), settings.color, &template.leaders)));
    }
    Annotated {
        items,
        bounds: placement.labels.iter().fold(ink.frame, |all, label| all.union(&label.frame)),
        placement,
    }
}

/// Right-to-left text is set flush right, so the column shrinks to the text first.
fn flush_left(typesetter: &Typesetter, text: &str, column: Column) -> Vec<Line> {
    let body = Comment::plain_body(text);
    let lines = typesetter.blocks(&body, &column);
    let own_width = |line: &Line| line.width() - line.obstacles().fold(line.width(), |left, word| left.min(word.x0));
    let width = lines.iter().map(own_width).fold(0.0, f64::max);
    if lines.iter().all(|line| line.width() <= width + 1.0) {
        lines
    } else {
        typesetter.blocks(&body, &Column { width: width + 1.0, ..column })
    }
}

/// A cost map, from green where the label is cheap to purple where it is dear, and the candidates' frames.
fn study(Study { map, candidates }: &Study) -> Vec<Item> {
    let least = map.iter().map(|cell| cell.1).fold(f64::MAX, f64::min).max(1.0);
    let cell = |&(frame, cost): &(Rect, f64)| {
        let share = ((cost / least).ln() / 4.0).clamp(0.0, 1.0);
        let mix = |cheap: f64, dear: f64| (cheap + (dear - cheap) * share) as u8;
        Item::Rect(frame, Color::new(mix(190.0, 68.0), mix(240.0, 1.0), mix(60.0, 120.0)).translucent(0.45))
    };
    map.iter()
        .map(cell)
        .chain(candidates.iter().map(|own| Item::outline(own.frame, Color::new(196, 30, 30), 0.5)))
        .collect()
}
