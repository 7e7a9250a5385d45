//! How much of the bound a schedule gives up by starting a set at a given time.

/// A start, with the regret of the choices that lead to it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Visit {
    pub(super) start: f64,
    pub(super) regret: f64,
    /// All starts from here to this one are visited too.
    pub(super) reach: f64,
}

impl Visit {
    pub(super) fn new(start: f64, regret: f64) -> Self {
        Self { start, regret, reach: start }
    }

    /// The point at `start` on the line from here to a `later` visit.
    pub(super) fn towards(self, later: Self, start: f64) -> Self {
        let share = (start - self.start) / (later.start - self.start);
        Self::new(start, self.regret + share * (later.regret - self.regret))
    }

    /// Where the line from here to a visit `beyond` the `budget` reaches it.
    pub(super) fn until(self, beyond: Self, budget: f64) -> Self {
        let share = (budget - self.regret) / (beyond.regret - self.regret);
        Self::new(self.start + share * (beyond.start - self.start), budget)
    }
}

/// The bits of a positive start grow like its logarithm.
pub(super) fn span(first: &Visit, last: &Visit) -> u64 {
    last.start.to_bits() - first.start.to_bits()
}

/// Sorts by start, and returns the span of the starts after zero.
pub(super) fn sort(visits: &mut Vec<Visit>) -> u64 {
    // They come in rising runs, which a stable sort merges.
    visits.sort_by_key(|visit| visit.start.to_bits());
    visits.dedup_by(|visit, kept| {
        let is_same = visit.start == kept.start;
        if is_same {
            (kept.regret, kept.reach) =
                (kept.regret.min(visit.regret), kept.reach.max(visit.reach));
        }
        is_same
    });
    let first = visits.iter().find(|visit| visit.start > 0.0);
    first.zip(visits.last()).map_or(0, |(first, last)| span(first, last))
}

/// Takes the first of the rising `visits`, up to where a span of more than `gap` is not visited.
pub(super) fn take_cluster<'a>(visits: &mut &'a mut [Visit], gap: u64) -> Option<&'a mut [Visit]> {
    let mut reach = visits.first()?.reach;
    let is_joined = |visit: &&Visit| {
        let is_joined = visit.start.to_bits() <= reach.to_bits() + gap;
        reach = reach.max(visit.reach);
        is_joined
    };
    visits.split_off_mut(..visits.iter().take_while(is_joined).count())
}

/// The lower convex hull of rising `visits`, with corners about `spacing` apart or more.
pub(super) fn outline(visits: &mut [Visit], spacing: u64) -> &[Visit] {
    let hull = drop_middles(visits, |first, middle, last| {
        (middle.regret - first.regret) * (last.start - first.start)
            >= (last.regret - first.regret) * (middle.start - first.start)
    });
    drop_middles(hull, |first, middle, last| {
        span(first, last) <= spacing
            && (middle.regret >= first.regret || middle.regret >= last.regret)
    })
}

fn drop_middles(
    visits: &mut [Visit],
    is_needless: impl Fn(&Visit, &Visit, &Visit) -> bool,
) -> &mut [Visit] {
    let mut kept = 0;
    for next in 0..visits.len() {
        let visit = visits[next];
        while kept >= 2 && is_needless(&visits[kept - 2], &visits[kept - 1], &visit) {
            kept -= 1;
        }
        visits[kept] = visit;
        kept += 1;
    }
    &mut visits[..kept]
}

/// The corners of an `outline`, the rising `extra` starts between them, and as many more as keep
/// neighbours within twice `spacing`.
pub(super) fn sample(outline: &[Visit], extra: &[f64], spacing: u64, samples: &mut Vec<Visit>) {
    samples.clear();
    samples.push(outline[0]);
    let mut extra = extra.iter().copied().peekable();
    for (&first, &last) in outline.iter().zip(&outline[1..]) {
        let mut start = first.start;
        while start < last.start {
            while extra.next_if(|&own| own <= start).is_some() {}
            let goal = extra.peek().map_or(last.start, |own| own.min(last.start));
            let is_far = goal.to_bits() - start.to_bits() > 2 * spacing;
            start = if is_far { f64::from_bits(start.to_bits() + spacing) } else { goal };
            samples.push(if start < last.start { first.towards(last, start) } else { last });
        }
    }
}
