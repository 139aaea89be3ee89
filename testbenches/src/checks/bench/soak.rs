//! Thousands of frames in a row, so that whatever counts frames wraps.

use super::inputs::paused;
use super::stream::{Bench, flip_a_bit};
use crate::Direction;
use gatepress_engine::stream::Random;

/// The frames in each of the runs that a reset cuts.
const FRAMES_AROUND_A_RESET: usize = 6;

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
        let samples = self.core.samples();
        let empty = self.core.frame_for(&[]).unwrap_or_default();
        // A tag of k bits comes round after 2^k frames, or fewer if some values are kept back. Only
        // empty frames, which overwrite nothing, stand between a frame and its echo.
        let distances = (2..usize::BITS).flat_map(|k| [0, 1, 2].map(|kept| (1 << k) - kept));
        let mut room = count * 3 / 4;
        let mut distances = distances
            .map_while(|distance: usize| {
                room = room.checked_sub(distance + 1)?;
                Some(distance)
            })
            .collect::<Vec<_>>();
        let mut mixed = count.saturating_sub(distances.iter().map(|distance| distance + 1).sum());

        let mut frames = Vec::with_capacity(count);
        while frames.len() < count {
            if random.below((mixed + distances.len()) as u64) >= mixed as u64 {
                let distance = distances.pop().unwrap_or(1);
                let echoed = self.good_frame(&plain[..plain.len().min(512)]);
                frames.push(echoed.clone());
                frames.extend(std::iter::repeat_n(empty.clone(), distance - 1));
                frames.push(echoed);
                continue;
            }
            mixed -= 1;
            frames.push(match random.below(16) {
                0 | 1 => empty.clone(),
                2 if !samples.is_empty() => pick(random, &samples).bytes.clone(),
                3 | 4 => self.doubtful_frame(piece(plain, self.plain_beat(), random), random),
                _ => self.good_frame(piece(plain, self.plain_beat(), random)),
            });
        }
        frames
    }

    fn plain_beat(&self) -> usize {
        match self.core.kind().direction() {
            Direction::Encode => self.core.beat_bytes().0,
            Direction::Decode => self.core.beat_bytes().1,
        }
    }

    /// The frame for the whole beats of `plain`.
    fn good_frame(&self, plain: &[u8]) -> Vec<u8> {
        let whole = plain.len() - plain.len() % self.plain_beat();
        self.frames_for(&[&plain[..whole]]).remove(0)
    }

    /// A frame that is cut short, has a bit flipped or has a stray byte. It may still be good.
    fn doubtful_frame(&self, plain: &[u8], random: &mut Random) -> Vec<u8> {
        let mut frame = self.good_frame(plain);
        match random.below(3) {
            0 => frame.truncate(random.below(frame.len() as u64 + 1) as usize),
            1 if !frame.is_empty() => flip_a_bit(&mut frame, random),
            _ => frame.push(random.next_u64() as u8),
        }
        if !self.expands_little(&frame) {
            frame.clear();
        }
        frame
    }
}

/// Mostly short enough for several to be in a pipeline at once, and now and then a packet's worth.
fn piece<'a>(plain: &'a [u8], beat: usize, random: &mut Random) -> &'a [u8] {
    let most = *pick(
        random,
        &[2, 2, 4, 4, 8, 8, 16, 16, 32, 64, 128, 1504 / beat],
    );
    let beats = plain.len() / beat;
    let length = beats.min(1 + random.below(most as u64) as usize);
    let start = random.below((beats - length + 1) as u64) as usize;
    &plain[beat * start..][..beat * length]
}

fn pick<'a, T>(random: &mut Random, items: &'a [T]) -> &'a T {
    &items[random.below(items.len() as u64) as usize]
}
