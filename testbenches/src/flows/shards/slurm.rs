//! Hands shards to Slurm as one job array, and waits for it.
//!
//! Only a shard's file says that it is done. Slurm is asked no more than whether the array still runs.

use super::folder::ShardFolder;
use crate::{Error, Result, Shard};
use std::ffi::OsString;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fmt, fs, io, path, thread};

const SCRIPT_FILE: &str = "job.sh";
/// Holds what `sbatch` printed, so that a later run can find the job.
const JOB_FILE: &str = "job.id";
/// The pause between looks is a tenth of the wait so far, within these bounds, to spare the controller.
const PAUSES: (Duration, Duration) = (Duration::from_millis(200), Duration::from_secs(30));
/// A busy controller fails to answer now and then.
const MOST_SILENCES: u32 = 5;

/// A job array. It displays as its id.
pub struct Job<'a> {
    folder: &'a ShardFolder,
    id: u64,
    cluster: Option<String>,
}

impl<'a> Job<'a> {
    /// Submits a shell script, which finds its shard's number in `SLURM_ARRAY_TASK_ID`. `options` are
    /// the user's own for `sbatch`.
    pub fn submit(
        folder: &'a ShardFolder,
        shards: &[Shard],
        script: &str,
        options: &[OsString],
    ) -> Result<Self> {
        folder.write(SCRIPT_FILE, script.as_bytes())?;
        let path = path::absolute(folder.path()).map_err(Error::Write)?;
        let mut sbatch = Command::new("sbatch");
        sbatch.arg("--chdir").arg(&path).arg("--output=%a.log");
        sbatch.args(options).arg("--parsable");
        sbatch.arg(format!("--array={}", ranges(shards)));
        let printed = run(sbatch.arg(path.join(SCRIPT_FILE)))?;
        let job = Self::named(folder, &printed);
        let job = job.ok_or_else(|| Error::Shards("sbatch submitted no job".to_owned()))?;
        folder.write(JOB_FILE, printed.as_bytes())?;
        Ok(job)
    }

    /// The job of an earlier run, if Slurm still has it.
    pub fn unfinished(folder: &'a ShardFolder) -> Result<Option<Self>> {
        let printed = fs::read_to_string(folder.path().join(JOB_FILE)).unwrap_or_default();
        match Self::named(folder, &printed) {
            Some(job) if job.is_queued()? => Ok(Some(job)),
            _ => Ok(None),
        }
    }

    /// Waits until no shard is left or the job has ended. `progress` is told how many are left.
    pub fn wait(&self, progress: &dyn Fn(usize)) -> Result<()> {
        let (start, mut silences) = (Instant::now(), 0);
        loop {
            let left = self.folder.left().len();
            progress(left);
            if left == 0 {
                return Ok(());
            }
            match self.is_queued() {
                Ok(false) => return Ok(()),
                Ok(true) => silences = 0,
                Err(_) if silences < MOST_SILENCES => silences += 1,
                Err(error) => {
                    let advice = format!("job {self} may go on, so run this again to wait for it");
                    return Err(Error::Shards(format!("{error}; {advice}")));
                }
            }
            thread::sleep((start.elapsed() / 10).clamp(PAUSES.0, PAUSES.1));
        }
    }

    /// Reads `ID` or `ID;CLUSTER`, which a site's own messages may come before.
    fn named(folder: &'a ShardFolder, printed: &str) -> Option<Self> {
        let mut fields = printed.trim().lines().last()?.split(';');
        Some(Self {
            folder,
            id: fields.next()?.parse().ok()?,
            cluster: fields.next().map(str::to_owned),
        })
    }

    /// Asks for all the user's jobs, since asking for one that Slurm has forgotten is an error.
    fn is_queued(&self) -> Result<bool> {
        let mut squeue = Command::new("squeue");
        squeue.args(["--me", "--all", "--noheader", "--format=%F"]);
        squeue.args(self.cluster.iter().map(|name| format!("--clusters={name}")));
        // A user's standing filters could hide the job.
        for (name, _) in std::env::vars_os() {
            if name.as_encoded_bytes().starts_with(b"SQUEUE_") {
                squeue.env_remove(name);
            }
        }
        let ids = run(&mut squeue)?;
        Ok(ids.lines().any(|id| id.trim().parse() == Ok(self.id)))
    }
}

impl fmt::Display for Job<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.id.fmt(f)
    }
}

/// As in `1-3,7-7`.
fn ranges(shards: &[Shard]) -> String {
    let runs = shards.chunk_by(|one, next| one.number() + 1 == next.number());
    let range = |run: &[Shard]| format!("{}-{}", run[0].number(), run[run.len() - 1].number());
    Vec::from_iter(runs.map(range)).join(",")
}

fn run(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    let problem = match command.stdin(Stdio::null()).output() {
        Ok(output) if output.status.success() => {
            return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
        }
        Ok(output) => {
            let said = String::from_utf8_lossy(&output.stderr);
            let said = Vec::from_iter(said.lines()).join("; ");
            format!("{program} failed ({}): {said}", output.status)
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            format!("{program} was not found; on Debian it is in the package slurm-client")
        }
        Err(error) => format!("cannot run {program}: {error}"),
    };
    Err(Error::Shards(problem))
}
