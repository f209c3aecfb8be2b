//! A *channel* is the gap between two ranks. An edge that changes height there gets a vertical *track*.

use super::slots::Slots;
use super::{CORNER, LABEL_INSET, SPACING};
use crate::render::drawing::layout::LayoutInput;
use crate::render::drawing::layout::ranks::Ranks;

/// The least run from a box to a track, which holds an arrowhead.
const STUB: f64 = 18.0;

/// An edge's change of height within a channel.
#[derive(Clone, Copy)]
struct VerticalSegment {
    chain: usize,
    from: f64,
    to: f64,
    track: usize,
}

impl VerticalSegment {
    fn spans(self, y: f64, margin: f64) -> bool {
        self.from.min(self.to) - margin < y && y < self.from.max(self.to) + margin
    }

    /// The cost of being to the left of `other`: a crossing for each stub that is cut, and more for stubs that coincide.
    fn cost_before(self, other: VerticalSegment) -> usize {
        let coincide = (self.to - other.from).abs() < SPACING / 2.0;
        usize::from(self.spans(other.from, 0.0)) + usize::from(other.spans(self.to, 0.0)) + 8 * usize::from(coincide)
    }
}

/// From the left: labels of edges that leave to the right, tracks, labels of edges that leave to the left.
#[derive(Clone, Default)]
pub struct Channel {
    labels: [f64; 2],
    /// From the left.
    segments: Vec<VerticalSegment>,
}

impl Channel {
    fn margin(&self, side: usize) -> f64 {
        STUB.max(self.labels[side] + LABEL_INSET + CORNER + 2.0)
    }

    pub fn width(&self) -> f64 {
        let last_track = self.segments.iter().map(|segment| segment.track).max().unwrap_or(0);
        self.margin(0) + last_track as f64 * SPACING + self.margin(1)
    }

    /// How far into the channel a chain's track lies.
    pub fn track_of(&self, chain: usize) -> Option<f64> {
        self.segments
            .iter()
            .find(|segment| segment.chain == chain)
            .map(|segment| self.margin(0) + segment.track as f64 * SPACING)
    }

    /// Puts a segment where it costs least among the others.
    fn insert(&mut self, segment: VerticalSegment) {
        let mut cost: usize = self.segments.iter().map(|&other| segment.cost_before(other)).sum();
        let mut best = (cost, 0);
        for (place, &other) in (1..).zip(&self.segments) {
            cost = cost + other.cost_before(segment) - segment.cost_before(other);
            best = best.min((cost, place));
        }
        self.segments.insert(best.1, segment);
    }

    /// Segments that do not meet share a track.
    fn assign_tracks(&mut self) {
        for _ in 0..2 {
            for chain in self.segments.iter().map(|segment| segment.chain).collect::<Vec<_>>() {
                let segment = self.segments.extract_if(.., |segment| segment.chain == chain).next();
                segment.into_iter().for_each(|segment| self.insert(segment));
            }
        }
        for index in 0..self.segments.len() {
            let segment = self.segments[index];
            let meets = |other: &&VerticalSegment| {
                [segment.from, segment.to].iter().any(|&y| other.spans(y, SPACING - 1.0))
                    || segment.spans(other.from, 0.0)
            };
            self.segments[index].track =
                self.segments[..index].iter().filter(meets).map(|other| other.track + 1).max().unwrap_or(0);
        }
    }
}

/// The channel after each rank.
pub fn channels(input: &LayoutInput, ranks: &Ranks, slots: &Slots) -> Vec<Channel> {
    let mut channels = vec![Channel::default(); ranks.nodes.len()];
    for (index, chain) in ranks.chains.iter().enumerate() {
        let (edge, first) = (&input.edges[chain.edge], ranks.rank[chain.left]);
        let (channel, side) = if chain.left == edge.from { (first, 0) } else { (first + chain.gaps() - 1, 1) };
        channels[channel].labels[side] = channels[channel].labels[side].max(edge.label.x);
        for (channel, pair) in channels[first..].iter_mut().zip(slots.ys(index).windows(2)) {
            if pair[0] != pair[1] {
                channel.insert(VerticalSegment { chain: index, from: pair[0], to: pair[1], track: 0 });
            }
        }
    }
    channels.iter_mut().for_each(Channel::assign_tracks);
    channels
}
