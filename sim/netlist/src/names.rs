//! Turns the source's names into legal, unique Verilog names.

use std::collections::HashSet;
use std::sync::LazyLock;

/// Reserved by Verilog or by SystemVerilog, which is how many tools read a `.v` file.
const KEYWORDS: &str = "accept_on alias always always_comb always_ff always_latch and assert assign \
    assume automatic before begin bind bins binsof bit bool break buf bufif0 bufif1 byte case casex casez \
    cell chandle checker class clocking cmos config const constraint context continue cover covergroup \
    coverpoint cross deassign default defparam design disable dist do edge else end endcase endchecker \
    endclass endclocking endconfig endfunction endgenerate endgroup endinterface endmodule endpackage \
    endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event eventually \
    expect export extends extern final first_match for force foreach forever fork forkjoin function \
    generate genvar global highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies \
    import incdir include initial inout input inside instance int integer interconnect interface \
    intersect join join_any join_none large let liblist library local localparam logic longint \
    macromodule mailbox matches medium modport module nand negedge nettype new nexttime nmos nor \
    noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge primitive \
    priority process program property protected pull0 pull1 pulldown pullup pulsestyle_ondetect \
    pulsestyle_onevent pure rand randc randcase randomize randsequence rcmos real realtime ref reg \
    reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually \
    s_nexttime s_until s_until_with scalared semaphore sequence shortint shortreal showcancelled signed \
    small soft solve specify specparam static std string strong strong0 strong1 struct super supply0 \
    supply1 sync_accept_on sync_reject_on table tagged task this throughout time timeprecision timeunit \
    tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union unique unique0 unsigned \
    until until_with untyped use uwire var vectored virtual void wait wait_order wand weak weak0 weak1 \
    while wildcard wire with within wone wor wreal xnor xor";

/// Whether Verilog or SystemVerilog reserves this word.
pub fn is_keyword(name: &str) -> bool {
    static WORDS: LazyLock<HashSet<&str>> = LazyLock::new(|| KEYWORDS.split(' ').collect());
    WORDS.contains(name)
}

/// The names in use in one module.
#[derive(Debug, Default, Clone)]
pub(crate) struct Names(HashSet<String>);

impl Names {
    pub fn is_free(&self, name: &str) -> bool {
        !self.0.contains(name)
    }

    /// Takes `wanted`, with underscores added if it is reserved or in use.
    pub fn claim(&mut self, wanted: &str) -> String {
        let legal = |c: char| if c.is_ascii_alphanumeric() { c } else { '_' };
        let mut name: String = wanted.trim_start_matches("r#").chars().map(legal).collect();
        if !name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
            name.insert(0, '_');
        }
        while is_keyword(&name) || !self.is_free(&name) {
            name.push('_');
        }
        self.0.insert(name.clone());
        name
    }

    /// Takes `wanted`, with a number added if it is in use.
    pub fn claim_or_number(&mut self, wanted: &str) -> String {
        let wanted = Self::default().claim(wanted);
        match self.is_free(&wanted) {
            true => self.claim(&wanted),
            false => self.claim_numbered(&wanted),
        }
    }

    /// Takes the first free one of `stem_1`, `stem_2` and so on.
    pub fn claim_numbered(&mut self, stem: &str) -> String {
        let stem = stem.trim_end_matches('_');
        let mut number = 1;
        while !self.is_free(&format!("{stem}_{number}")) {
            number += 1;
        }
        self.claim(&format!("{stem}_{number}"))
    }
}
