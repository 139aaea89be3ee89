//! Walks two dumps side by side in absolute time.

use super::findings::{Findings, Moment};
use super::window::Window;
use crate::{Cursor, Error, Time};

/// Returns how many moments it compared.
pub(super) fn walk(
    mut cursors: [Cursor; 2],
    window: &Window,
    findings: &mut Findings<'_>,
) -> Result<u64, Error> {
    let at = |time| Moment {
        times: [time; 2],
        cycles: None,
    };
    // Each cursor has read the step at its time in `next`, which the walk may not have reached.
    let mut next = [cursors[0].advance()?, cursors[1].advance()?];
    let mut reached: [Option<Time>; 2] = [None; 2];
    let mut outlived = None;
    let mut moments = 0;
    while let Some(time) = next.into_iter().flatten().min() {
        let ended = next.iter().position(Option::is_none);
        let opens = moments == 0 && time >= window.from;
        if opens && ended.is_some() {
            break;
        }
        let [a, b] = &cursors;
        if opens && time > window.from && reached != [None; 2] {
            moments += 1;
            let held = |pair| [a.value_before(pair), b.value_before(pair)];
            findings.compare(at(window.from), None, held);
        }
        if window.is_over_at(time) {
            break;
        }
        let due = next.map(|next| next == Some(time));
        if time >= window.from {
            moments += 1;
            let changed = [0, 1].map(|side| match due[side] {
                true => cursors[side].changed(),
                false => &[],
            });
            if let Some(side) = ended {
                let last = at(reached[side].unwrap_or_default());
                if let Some(&pair) = changed[1 - side].iter().min() {
                    findings.end_early(side, last, pair);
                    return Ok(moments);
                }
                outlived = Some((side, last));
            }
            let values = |pair| {
                let in_a = if due[0] {
                    a.value(pair)
                } else {
                    a.value_before(pair)
                };
                let in_b = if due[1] {
                    b.value(pair)
                } else {
                    b.value_before(pair)
                };
                [in_a, in_b]
            };
            findings.compare(at(time), (!opens).then_some(changed), values);
        }
        for side in (0..2).filter(|&side| due[side]) {
            reached[side] = Some(time);
            next[side] = cursors[side].advance()?;
        }
    }
    if let Some((side, last)) = outlived {
        findings.end_idle(side, last);
    }
    Ok(moments)
}
