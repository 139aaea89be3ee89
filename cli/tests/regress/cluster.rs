//! A real Slurm of one node, with its own configuration and munge socket, on loopback alone.

use std::fs::{self, File, Permissions};
use std::net::{IpAddr, Ipv4Addr, TcpListener, ToSocketAddrs};
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command};
use std::time::{Duration, Instant};
use std::{env, thread};
use tempfile::TempDir;

/// Stops its jobs and its daemons when it is dropped.
pub struct Cluster {
    folder: TempDir,
    daemons: Vec<Child>,
}

impl Cluster {
    pub fn start() -> Self {
        let mut cluster = Self {
            folder: tempfile::tempdir().unwrap(),
            daemons: Vec::new(),
        };
        let folder = cluster.folder.path().display().to_string();
        // munged insists that anyone can reach its socket.
        fs::set_permissions(&folder, Permissions::from_mode(0o755)).unwrap();
        let host = cluster.ask("uname -n");
        let address = loopback_address(&host);
        let listeners = [(); 2].map(|()| TcpListener::bind((address, 0)).unwrap());
        let ports = listeners.map(|listener| listener.local_addr().unwrap().port());
        let settings = [
            ("@FOLDER@", folder.clone()),
            ("@HOST@", host.split('.').next().unwrap().to_owned()),
            ("@ADDRESS@", address.to_string()),
            ("@USER@", cluster.ask("id -un")),
            ("@CONTROLLER_PORT@", ports[0].to_string()),
            ("@NODE_PORT@", ports[1].to_string()),
        ];
        let fill = |text: String, (name, value): &(&str, String)| text.replace(name, value);
        let text = (settings.iter()).fold(include_str!("slurm.conf").to_owned(), fill);
        fs::write(cluster.configuration(), text).unwrap();

        cluster.ask("mkdir state spool && mungekey --create --keyfile=munge.key");
        cluster.launch(&format!(
            "munged --foreground --socket={folder}/munge.socket --key-file={folder}/munge.key \
             --pid-file={folder}/munge.pid --seed-file={folder}/munge.seed"
        ));
        cluster.wait_for("test -S munge.socket && echo up", "up");
        cluster.launch("slurmctld -D");
        cluster.launch("slurmd -D -N node");
        cluster.wait_for("sinfo --noheader --format=%T", "idle");
        for port in ports {
            assert_eq!(listening_addresses(port), [address]);
        }
        cluster
    }

    /// What `SLURM_CONF` must name.
    pub fn configuration(&self) -> String {
        self.folder.path().join("slurm.conf").display().to_string()
    }

    /// The output of a line of shell, which reaches this cluster and no other.
    pub fn ask(&self, line: &str) -> String {
        let output = self.shell(line).output().unwrap();
        String::from_utf8_lossy(&output.stdout).trim().to_owned()
    }

    #[track_caller]
    pub fn wait_for(&self, line: &str, answer: &str) {
        assert!(
            self.comes(line, answer),
            "`{line}` never said `{answer}`; scripts/install-tools installs Slurm\n{}",
            self.ask("tail -n 20 *.out")
        );
    }

    fn comes(&self, line: &str, answer: &str) -> bool {
        let deadline = Instant::now() + Duration::from_secs(120);
        while self.ask(line) != answer {
            if Instant::now() > deadline {
                return false;
            }
            thread::sleep(Duration::from_millis(200));
        }
        true
    }

    fn shell(&self, line: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", line]).current_dir(&self.folder);
        command.env("PATH", env::var("PATH").unwrap() + ":/usr/sbin");
        command.env("SLURM_CONF", self.configuration());
        command
    }

    /// The daemon ends with this thread, even if the test is killed.
    fn launch(&mut self, line: &str) {
        let name = line.split(' ').next().unwrap();
        let log = File::create(self.folder.path().join(format!("{name}.out"))).unwrap();
        let mut command = self.shell(&format!("exec setpriv --pdeathsig KILL {line} 2>&1"));
        self.daemons.push(command.stdout(log).spawn().unwrap());
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        // A job would outlive the daemons.
        if self.daemons.len() == 3 {
            self.ask("scancel --partition=all");
            self.comes("squeue --noheader", "");
        }
        for daemon in self.daemons.iter_mut().rev() {
            let _ = daemon.kill();
            let _ = daemon.wait();
        }
    }
}

/// The daemons listen wherever the host's name leads, whatever their configuration says.
fn loopback_address(host: &str) -> Ipv4Addr {
    let addresses = (host, 0).to_socket_addrs().into_iter().flatten();
    let first = addresses.map(|address| address.ip()).find(IpAddr::is_ipv4);
    match first {
        Some(IpAddr::V4(address)) if address.is_loopback() => address,
        _ => panic!("Slurm would listen beyond loopback; give {host} as 127.0.0.1 in /etc/hosts"),
    }
}

fn listening_addresses(port: u16) -> Vec<Ipv4Addr> {
    const LISTENING: &str = "0A";
    let address = |line: &str| {
        let fields = Vec::from_iter(line.split_whitespace());
        let address = fields[1].strip_suffix(&format!(":{port:04X}"))?;
        let address = u32::from_str_radix(address, 16).unwrap().to_ne_bytes();
        (fields[3] == LISTENING).then_some(address.into())
    };
    let sockets = fs::read_to_string("/proc/net/tcp").unwrap();
    sockets.lines().filter_map(address).collect()
}
