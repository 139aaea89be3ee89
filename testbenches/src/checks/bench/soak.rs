//! Thousands of frames in a row, so that whatever counts frames wraps.

use super::inputs::paused;
use super::stream::Bench;
use crate::Result;
use crate::catalogue::corners::{one_in, pick};
use crate::checks::regress::case::Case;
use crate::checks::regress::mix::{Mix, echo_distances};
use gatepress_engine::stream::Random;

/// The frames in each of the runs that a reset cuts.
const FRAMES_AROUND_A_RESET: usize = 6;
const ECHOED_BYTES: usize = 512;

impl Bench {
    /// Sends `count` frames in a row with no pauses, and as many again with pauses. Then it sends some
    /// with short beats in mid-frame, and some in short runs that a reset cuts at any cycle.
    ///
    /// The frames are pieces of `plain` of mixed lengths, with empty and bad ones among them. So they
    /// share their content, and a table that kept anything from an earlier frame would show it.
    #[track_caller]
    pub fn soak(&mut self, plain: &[u8], count: usize) {
        let mut random = Random::new(count as u64);
        let frames = self.mixed_frames(plain, count, &mut random);
        self.run(&frames, &paused(1).stalls(0.0, 0.0));

        let frames = self.mixed_frames(plain, count, &mut random);
        self.run(&frames, &paused(2));
        self.run(&frames[..count / 4], &paused(3).short_beats(0.05));

        for frames in frames.chunks(FRAMES_AROUND_A_RESET).step_by(6) {
            let traffic = paused(random.next_u64());
            let report = self.run(frames, &traffic);
            let frame = pick(&mut random, &report.frames).figures;
            let frame = frame.expect("every frame of a run that matches has ended");
            // Most cycles may pass between frames, so most resets are aimed at one.
            let from = *pick(
                &mut random,
                &[1, frame.first_input_cycle, frame.first_output_cycle],
            );
            let cycle = from + random.below(frame.last_output_cycle + 1 - from);
            self.run(frames, &traffic.reset_at(cycle));
        }
    }

    fn mixed_frames(&self, plain: &[u8], count: usize, random: &mut Random) -> Vec<Vec<u8>> {
        let mix = Mix::of_one_file(&self.core, plain);
        let frame = |case: Result<Case>| case.unwrap_or_else(|error| panic!("{error}")).input;
        let empty = frame(mix.empty());
        let mut room = count * 3 / 4;
        let mut distances = Vec::from_iter(echo_distances().map_while(|distance| {
            room = room.checked_sub(distance + 1)?;
            Some(distance)
        }));
        let mut mixed = count.saturating_sub(distances.iter().map(|distance| distance + 1).sum());

        let mut frames = Vec::with_capacity(count);
        while frames.len() < count {
            if random.below((mixed + distances.len()) as u64) >= mixed as u64 {
                let distance = distances.pop().unwrap_or(1);
                let echoed = frame(mix.unspoilt(random, ECHOED_BYTES));
                frames.push(echoed.clone());
                frames.extend(std::iter::repeat_n(empty.clone(), distance - 1));
                frames.push(echoed);
                continue;
            }
            mixed -= 1;
            let length = match one_in(random, 4) {
                true => mix.any_length(random),
                false => mix.short_length(random, 16),
            };
            frames.push(frame(mix.any(random, length)));
        }
        frames
    }
}
