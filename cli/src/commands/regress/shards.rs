//! `--shards`, `--shard` and `--slurm`.

use super::args::Args;
use crate::args::shell_word;
use crate::files::{is_standard_stream, show};
use crate::progress::Progress;
use crate::{Status, print};
use anyhow::{Context, Result, anyhow, ensure};
use gatepress_testbenches::internal::{Fingerprint, Job, ShardFolder};
use gatepress_testbenches::{Core, Findings, Frames, Shard};
use std::env;
use std::ffi::OsString;

/// A shard's findings, or a line that says it is missing.
pub type Found = Result<Findings, String>;

type Runner<'a> = &'a dyn Fn(Shard) -> Result<Findings>;

pub struct Shards<'a> {
    args: &'a Args,
    count: u32,
    /// The one shard that this process is to run.
    pub only: Option<Shard>,
    fingerprint: Fingerprint,
    folder: ShardFolder,
}

impl<'a> Shards<'a> {
    /// None if the run is not divided.
    pub fn open(args: &'a Args, core: &Core, frames: &Frames) -> Result<Option<Self>> {
        let Some(count) = args.shards() else {
            ensure!(args.shard.is_none(), "--shard needs --shards");
            return Ok(None);
        };
        let shard = |number| {
            Shard::new(number, count).ok_or_else(|| anyhow!("--shard must be from 1 to {count}"))
        };
        let only = args.shard.map(shard).transpose()?;
        for path in args.read_files().iter().filter(|_| args.slurm) {
            ensure!(
                !is_standard_stream(path) && path.is_file() && !path.starts_with("/dev"),
                "with --slurm every shard reads {} for itself, so it must be a file",
                show(path)
            );
        }
        let sources = (!args.engine.rtl.is_empty()).then(|| args.engine.sources(core));
        let fingerprint = Fingerprint::new(&args.identity(core), frames, sources.as_ref())?;
        ensure!(
            (args.fingerprint.as_ref()).is_none_or(|given| *given == fingerprint.to_string()),
            "the program or one of its files has changed since the job was submitted"
        );
        Ok(Some(Self {
            args,
            count,
            only,
            folder: ShardFolder::open(&args.folder(), &fingerprint, count)?,
            fingerprint,
        }))
    }

    pub fn run_one(&self, shard: Shard, run: Runner) -> Result<Status> {
        let (number, count) = (shard.number(), self.count);
        let findings = run(shard)?;
        self.folder.save(shard, &findings)?;
        let Findings { tally, .. } = findings;
        if self.args.json {
            print::json(&serde_json::json!({
                "shard": number,
                "match": tally.failed.is_none(),
                "cycles": tally.cycles,
                "frames": tally.frames,
            }))?;
        } else {
            let verdict = tally.failed.map_or("passes", |_| "fails");
            let cycles = print::count(tally.cycles);
            print::line(format_args!(
                "shard {number} of {count} {verdict}, after {cycles} cycles"
            ))?;
        }
        Ok(tally.failed.map_or(Status::Success, |_| Status::Difference))
    }

    /// Runs the shards that are left. Gives what all found, and what those found that were not left.
    pub fn run_all(&self, run: Runner, progress: &Progress) -> Result<(Vec<Found>, Vec<Findings>)> {
        let reused = Vec::from_iter(self.folder.findings().into_iter().flatten());
        let show_left = |left: usize| {
            let done = u64::from(self.count) - left as u64;
            progress.set_position(self.args.cycles_of_all_passes() / u64::from(self.count) * done);
        };
        show_left(self.count as usize - reused.len());
        if self.args.slurm {
            self.run_on_slurm(&show_left, progress)?;
        } else {
            for shard in self.folder.left() {
                self.folder.save(shard, &run(shard)?)?;
            }
        }
        Ok((self.folder.findings(), reused))
    }

    fn run_on_slurm(&self, show_left: &dyn Fn(usize), progress: &Progress) -> Result<()> {
        let say = |text: String| progress.suspend(|| print::message(text));
        if !self.folder.left().is_empty()
            && let Some(job) = Job::unfinished(&self.folder)?
        {
            say(format!("waiting for Slurm job {job}, from an earlier run"));
            job.wait(show_left)?;
        }
        let left = self.folder.left();
        if !left.is_empty() {
            let job = Job::submit(&self.folder, &left, &self.script()?, &self.args.sbatch)?;
            say(format!(
                "Slurm job {job} has {} of {} shards; an interrupt leaves it running",
                left.len(),
                self.count
            ));
            job.wait(show_left)?;
        }
        Ok(())
    }

    /// Runs the user's own command line, for one shard.
    fn script(&self) -> Result<String> {
        let word = |word: OsString| match word.to_str() {
            Some(text) => Ok(shell_word(text)),
            None => Err(anyhow!("--slurm needs {word:?} to be UTF-8")),
        };
        let folder = word(
            env::current_dir()
                .context("the working folder is gone")?
                .into(),
        )?;
        let program = word(
            env::current_exe()
                .context("the program's file is gone")?
                .into(),
        )?;
        let given = env::args_os().skip(2).map(word);
        Ok(format!(
            "#!/bin/sh\n\
             #SBATCH --job-name=regress-{}\n\
             #SBATCH --cpus-per-task={}\n\
             cd {folder} || exit 2\n\
             exec {program} regress --shard=\"$SLURM_ARRAY_TASK_ID\" --fingerprint={} {}\n",
            self.args.core,
            self.args.jobs.map_or(1, usize::from),
            self.fingerprint,
            given.collect::<Result<Vec<_>>>()?.join(" ")
        ))
    }
}
