//! Measures a picture from its SVG alone.

pub type Point = [f64; 2];

pub fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// Points along a Bézier curve of any degree, about a pixel apart.
pub fn along(controls: &[Point]) -> Vec<Point> {
    let steps = controls.windows(2).map(|it| distance(it[0], it[1])).sum::<f64>().ceil() as u32 + 1;
    let at = |step: u32| {
        let (t, mut points) = (f64::from(step) / f64::from(steps), controls.to_vec());
        for count in (1..points.len()).rev() {
            for index in 0..count {
                points[index] = [0, 1]
                    .map(|axis| points[index][axis] * (1.0 - t) + points[index + 1][axis] * t);
            }
        }
        points[0]
    };
    (0..=steps).map(at).collect()
}

pub fn between<'a>(text: &'a str, open: &str, close: &str) -> &'a str {
    text.split_once(open).unwrap().1.split_once(close).unwrap().0
}

fn number(line: &str, name: &str) -> f64 {
    between(line, &format!(" {name}=\""), "\"").parse().unwrap()
}

fn points(text: &str) -> Vec<Point> {
    let point = |pair: &str| {
        pair.trim_start_matches(['M', 'C'])
            .split_once(',')
            .map(|(x, y)| [x, y].map(|it| it.parse().unwrap()))
    };
    text.split(' ').map(|pair| point(pair).unwrap()).collect()
}

pub struct Label {
    pub text: String,
    pub centre: Point,
    /// Half its width and height.
    pub reach: Point,
}

impl Label {
    pub fn distance(&self, to: Point) -> f64 {
        let [x, y] =
            [0, 1].map(|axis| ((to[axis] - self.centre[axis]).abs() - self.reach[axis]).max(0.0));
        x.hypot(y)
    }
}

pub struct Arrow {
    /// From its tail to its tip.
    pub line: Vec<Point>,
    /// The centre of its head.
    pub head: Point,
    /// The arrow into the start state has none.
    pub label: Option<Label>,
}

pub struct Picture {
    pub size: Point,
    /// The centre and radius of each state, and whether it has a second ring.
    pub states: Vec<(Point, f64, bool)>,
    pub arrows: Vec<Arrow>,
}

impl Picture {
    pub fn parse(svg: &str) -> Picture {
        let tagged = |tag: &'static str| svg.lines().filter(move |line| line.starts_with(tag));
        let mut states: Vec<(Point, f64, bool)> = Vec::new();
        for line in tagged("<circle") {
            let centre = [number(line, "cx"), number(line, "cy")];
            match states.last_mut().filter(|last| last.0 == centre) {
                Some(state) => state.2 = true,
                None => states.push((centre, number(line, "r"), false)),
            }
        }
        let label = |line: &str| {
            let text = between(line, ">", "<").replace("&quot;", "\"");
            let reach = [text.chars().count() as f64 * 0.602 * 7.0, 6.5];
            Label { text, centre: [number(line, "x"), number(line, "y") - 4.2], reach }
        };
        let names = tagged("<text").count() + 1 - tagged("<path").count();
        let labels = [None].into_iter().chain(tagged("<text").skip(names).map(label).map(Some));
        let arrow = |((path, head), label): ((&str, &str), Option<Label>)| {
            let (controls, corners) =
                (points(between(path, "\"", "\"")), points(between(head, "\"", "\"")));
            let mut line: Vec<Point> = controls.windows(4).step_by(3).flat_map(along).collect();
            line.extend(along(&[controls[controls.len() - 1], corners[0]]));
            let head = [0, 1].map(|axis| corners.iter().map(|it| it[axis]).sum::<f64>() / 3.0);
            Arrow { line, head, label }
        };
        let arrows = tagged("<path").zip(tagged("<polygon")).zip(labels).map(arrow).collect();
        Picture { size: [number(svg, "width"), number(svg, "height")], states, arrows }
    }

    /// The state on whose rim `point` is.
    pub fn state_at(&self, point: Point) -> Option<usize> {
        self.states.iter().position(|it| (distance(it.0, point) - it.1).abs() < 0.5)
    }

    /// The first thing that no picture may have.
    pub fn fault(&self) -> Option<String> {
        let is_on_page = |it: Point, reach: Point| {
            (0..2).all(|axis| it[axis] > reach[axis] && it[axis] + reach[axis] < self.size[axis])
        };
        let nearest = |line: &[Point], to: &dyn Fn(Point) -> f64| {
            line.iter().map(|&it| to(it)).fold(f64::MAX, f64::min)
        };
        for (index, &(centre, radius, _)) in self.states.iter().enumerate() {
            let crosses =
                |arrow: &Arrow| nearest(&arrow.line, &|it| distance(it, centre)) < radius - 0.5;
            let fault = match () {
                _ if !is_on_page(centre, [radius; 2]) => "is off the page",
                _ if self.states[..index]
                    .iter()
                    .any(|it| distance(it.0, centre) < it.1 + radius) =>
                {
                    "is on another"
                }
                _ if self.arrows.iter().any(crosses) => "is crossed by a line",
                _ if self
                    .arrows
                    .iter()
                    .flat_map(|it| &it.label)
                    .any(|it| it.distance(centre) < radius) =>
                {
                    "is under a label"
                }
                _ => continue,
            };
            return Some(format!("state {index} {fault}"));
        }
        let touches_entry = |arrow: &Arrow| {
            self.arrows[0].line.iter().any(|&at| nearest(&arrow.line, &|it| distance(it, at)) < 1.5)
        };
        if let Some(index) = self.arrows[1..].iter().position(touches_entry) {
            return Some(format!("arrow {} crosses the arrow into the start state", index + 1));
        }
        for (index, arrow) in self.arrows.iter().enumerate() {
            let others = || self.arrows[..index].iter().chain(&self.arrows[index + 1..]);
            if !arrow.line.iter().all(|&it| is_on_page(it, [0.0; 2])) {
                return Some(format!("arrow {index} is off the page"));
            } else if others().any(|other| distance(other.head, arrow.head) < 6.5) {
                return Some(format!("the head of arrow {index} merges with another"));
            }
            let Some(label) = &arrow.label else { continue };
            let gaps = |line: &[Point]| {
                [
                    nearest(line, &|it| label.distance(it)),
                    nearest(line, &|it| distance(it, label.centre)),
                ]
            };
            let own = gaps(&arrow.line);
            let overlaps = |it: &Label| {
                (0..2).all(|axis| {
                    (it.centre[axis] - label.centre[axis]).abs()
                        < it.reach[axis] + label.reach[axis]
                })
            };
            let fault = match () {
                _ if !is_on_page(label.centre, label.reach) => "is off the page",
                _ if own[0] < 0.6 => "is crossed by its own arrow",
                _ if others()
                    .map(|it| gaps(&it.line))
                    .any(|it| it[0] <= own[0] || it[1] <= own[1]) =>
                {
                    "is nearer to another arrow"
                }
                _ if others().flat_map(|it| &it.label).any(overlaps) => "is on another",
                _ => continue,
            };
            return Some(format!("the label {} of arrow {index} {fault}", label.text));
        }
        None
    }
}
