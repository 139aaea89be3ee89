//! `--slurm`, on a real Slurm.

use crate::cluster::Cluster;
use crate::failures::{plant, regress, repeated_failure};
use crate::support::Desk;
use crate::{REGRESS, result};
use serde_json::{Value, json};
use std::process::{Child, Stdio};

const STATES: &str = "squeue --array --noheader --format=%T";

struct Site {
    // The jobs must stop before their folder goes.
    cluster: Cluster,
    desk: Desk,
}

impl Site {
    fn new() -> Self {
        Self {
            cluster: Cluster::start(),
            desk: Desk::new(),
        }
    }

    fn on_slurm(&self, command: &str) -> String {
        let configuration = self.cluster.configuration();
        format!("exec env SLURM_CONF={configuration} {command} --slurm")
    }

    /// Its messages go to the file `said`.
    fn start(&self, command: &str) -> Child {
        let line = format!("{} --json 2>said", self.on_slurm(command));
        let mut shell = self.desk.command("sh");
        let shell = shell.args(["-c", &line]).stdout(Stdio::piped());
        shell.spawn().unwrap()
    }

    #[track_caller]
    fn finish(&self, run: Child, status: i32) -> Value {
        let output = run.wait_with_output().unwrap();
        let said = self.desk.text("said");
        assert_eq!(output.status.code(), Some(status), "{said}");
        serde_json::from_slice(&output.stdout).unwrap()
    }

    #[track_caller]
    fn wait_to_hear(&self, words: &str) {
        let said = self.desk.path("said");
        let line = format!("grep -c '{words}' {}", said.display());
        self.cluster.wait_for(&line, "1");
    }

    fn job(&self) -> String {
        self.cluster.ask("squeue --noheader --format=%F | head -1")
    }
}

#[test]
fn a_cancelled_shard_is_missing_and_is_all_that_runs_again() {
    let site = Site::new();
    let command = format!("{REGRESS} --coverage --shards 3 -o \"Jo's run\" --junit all.xml");
    let run = site.start(&format!("{command} --sbatch=--hold --sbatch -Jmine -j 2"));
    site.wait_to_hear("has 3 of 3 shards");
    let asked = site.cluster.ask("squeue --noheader --format='%j %c %K'");
    assert_eq!(asked, "mine 2 1-3");
    let job = site.job();
    (site.cluster).ask(&format!("scancel {job}_2; scontrol release {job}"));
    let report = site.finish(run, 2);
    assert_eq!(report["match"], false);
    assert_eq!(report["missing_shards"], json!([2]));
    let junit = site.desk.text("all.xml");
    assert!(junit.contains("<error message=\"shard 2 of 3 is missing"));

    let report = site.finish(site.start(&command), 0);
    site.wait_to_hear("has 1 of 3 shards");
    let local = site.desk.json(&format!("{REGRESS} --coverage --json"));
    assert_eq!(result(&report), result(&local));
    assert_eq!(report["coverage"], local["coverage"]);
    assert!(!site.desk.text("all.xml").contains("<error"));

    let report = site.finish(site.start(&command), 0);
    assert_eq!(report["reused_shards"], 3);
    assert_eq!(site.desk.text("said"), "", "nothing is submitted");
}

#[test]
fn a_job_outlives_an_interrupt_and_its_killed_shard_is_missing() {
    let site = Site::new();
    let command = "gatepress regress fpc-enc --cycles 1000G --shards 1 --sbatch=--hold";
    let mut run = site.start(command);
    site.wait_to_hear("has 1 of 1 shards");
    run.kill().unwrap();
    run.wait().unwrap();

    let (run, job) = (site.start(command), site.job());
    site.wait_to_hear(&format!("waiting for Slurm job {job}"));
    site.cluster.ask(&format!("scontrol release {job}"));
    site.cluster.wait_for(STATES, "RUNNING");
    site.cluster.ask(&format!("scancel {job}"));
    // The earlier run's loss is made good once, and this run's own is reported.
    site.wait_to_hear("has 1 of 1 shards");
    site.cluster.ask("scancel --partition=all");
    let report = site.finish(run, 2);
    assert_eq!(report["match"], false);
    assert_eq!(report["cycles"], 0);
    site.wait_to_hear("shard 1 of 1 is missing");
}

#[test]
fn a_failure_is_shrunk_and_a_changed_file_or_a_wrong_option_is_named() {
    let site = Site::new();
    plant(&site.desk, "1'b1");
    let command = regress("--engine icarus --shards 2");
    repeated_failure(&site.desk, &site.on_slurm(&command));

    let held = format!("{command} --seed 2 --sbatch=--hold").replace("--json", "");
    let run = site.start(&held);
    site.wait_to_hear("has 2 of 2 shards");
    site.desk.write("my rtl/fault.vh", "1'b0");
    (site.cluster).ask(&format!("scontrol release {}", site.job()));
    assert_eq!(site.finish(run, 2)["missing_shards"], json!([1, 2]));
    site.wait_to_hear("shard 2 of 2 is missing.*has changed since the job was submitted");

    let wrong = site.on_slurm(&format!("{REGRESS} --sbatch=--partition=absent"));
    site.desk.refused(&wrong, "invalid partition");
}

#[test]
fn a_missing_sbatch_names_its_package() {
    let ran = Desk::new().sh(&format!("PATH=${{PATH%%:*}} {REGRESS} --slurm"));
    assert_eq!(ran.status, Some(2));
    assert!(ran.stderr.contains("sbatch was not found"), "{ran:?}");
}
