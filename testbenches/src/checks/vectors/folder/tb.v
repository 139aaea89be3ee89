// Self-checking testbench for @CORE@.
//
// It sends stimulus.hex with seeded pauses on both sides, and compares the output with expected.hex.
// It holds the core to the stream contract and to no particular timing, and a frame may end with its
// last bytes or with one more, empty beat. README.txt lists the plusargs; +no_fatal makes a failure
// end with $finish in place of $fatal. Define DUT to test another module with the same ports, and
// VECTORS_FOLDER, as a string that ends with a slash, to run outside this folder.

`ifndef DUT
`define DUT @MODULE@
`endif
`ifdef VECTORS_FOLDER
`define IN_FOLDER(name) {`VECTORS_FOLDER, name}
`else
`define IN_FOLDER(name) name
`endif

// Any unit of time will do. Strict tools want a timescale in every file or in none, and the core has none.
/* verilator lint_off TIMESCALEMOD */
module tb;
    /* verilator lint_on TIMESCALEMOD */
    localparam FRAMES = @FRAMES@;
    localparam IN_BYTES = @INPUT_BYTES@;
    localparam OUT_BYTES = @OUTPUT_BYTES@;
    // The core takes any tkeep on any input beat.
    localparam PACKS_INPUT = @PACKS_INPUT@;
    localparam STIMULUS_WORDS = @STIMULUS_WORDS@;
    localparam EXPECTED_WORDS = @EXPECTED_WORDS@;
    localparam [63:0] BAD_FRAME_BYTES = 64'd@BAD_FRAME_BYTES@;
    // How long to listen for stray output after the last frame.
    localparam [63:0] TAIL_CYCLES = 32;

    // A word is {flags, tkeep, tdata}, each padded to whole hexadecimal digits.
    localparam IN_KEEP_BITS = (IN_BYTES + 3) / 4 * 4;
    localparam OUT_KEEP_BITS = (OUT_BYTES + 3) / 4 * 4;
    localparam [3:0] MIDDLE = 0, LAST = 1, BAD = 3;
    reg [4+IN_KEEP_BITS+8*IN_BYTES-1:0] stimulus[0:STIMULUS_WORDS-1];
    reg [4+OUT_KEEP_BITS+8*OUT_BYTES-1:0] expected[0:EXPECTED_WORDS-1];

    reg clk = 0;
    reg rst = 1;
    reg [8*IN_BYTES-1:0] s_axis_tdata = 0;
    reg [IN_BYTES-1:0] s_axis_tkeep = 0;
    reg s_axis_tlast = 0;
    reg s_axis_tvalid = 0;
    wire s_axis_tready;
    wire [8*OUT_BYTES-1:0] m_axis_tdata;
    wire [OUT_BYTES-1:0] m_axis_tkeep;
    wire m_axis_tlast;
    wire m_axis_tuser;
    wire m_axis_tvalid;
    reg m_axis_tready = 0;

    `DUT dut (
        .clk(clk),
        .rst(rst),
        .s_axis_tdata(s_axis_tdata),
        .s_axis_tkeep(s_axis_tkeep),
        .s_axis_tlast(s_axis_tlast),
        .s_axis_tvalid(s_axis_tvalid),
        .s_axis_tready(s_axis_tready),
        .m_axis_tdata(m_axis_tdata),
        .m_axis_tkeep(m_axis_tkeep),
        .m_axis_tlast(m_axis_tlast),
        .m_axis_tuser(m_axis_tuser),
        .m_axis_tvalid(m_axis_tvalid),
        .m_axis_tready(m_axis_tready)
    );

    always #5 clk = !clk;

    // ---- Settings and seeded choices

    reg [31:0] seed, stall;
    reg [63:0] patience, reset_cycle, random;

    initial begin
        if (!$value$plusargs("seed=%d", seed)) seed = 32'd@SEED@;
        if (!$value$plusargs("stall=%d", stall)) stall = @STALL@;
        if (!$value$plusargs("patience=%d", patience)) patience = 64'd@PATIENCE@;
        if (!$value$plusargs("reset=%d", reset_cycle)) reset_cycle = 0;
        if (^{seed, stall, patience, reset_cycle} === 1'bx || stall > 99) begin
            $display("FAIL: +seed, +stall, +patience and +reset take whole numbers, and +stall at most 99");
            stop(0);
        end
        random = {seed, 32'h9e3779b9};
        $readmemh(`IN_FOLDER("stimulus.hex"), stimulus);
        $readmemh(`IN_FOLDER("expected.hex"), expected);
        if ($test$plusargs("wave")) begin
            $dumpfile(`IN_FOLDER("wave.vcd"));
            $dumpvars(0, tb);
        end
    end

    // A xorshift generator, since $random differs between simulators.
    task draw;
        begin
            random = random ^ (random << 13);
            random = random ^ (random >> 7);
            random = random ^ (random << 17);
        end
    endtask

    // ---- The verdict

    reg [63:0] cycle = 0;
    // Input frames whose first beat was offered, was taken, and whose last was taken; and output frames.
    integer frames_offered = 0, frames_started = 0, frames_in = 0, frames_out = 0;
    integer failed_frame = 0;  // Counted from 1; 0 while all is well.
    reg [63:0] failed_cycle = 0;
    reg stopped = 0;

    task fail(input [8*160-1:0] cause, input [63:0] when);
        if (failed_frame == 0) begin
            failed_frame = frames_out < FRAMES ? frames_out + 1 : FRAMES;
            failed_cycle = when;
            $display("frame %0d, cycle %0d: %0s", failed_frame, when, cause);
        end
    endtask

    task stop(input passed);
        begin
            stopped = 1;
            if (passed || $test$plusargs("no_fatal")) $finish;
            else $fatal(1, "FAIL");
        end
    endtask

    task conclude;
        begin
            if (failed_frame == 0)
                $display("PASS: %0d of %0d frames match the vectors, in %0d cycles", frames_out, FRAMES, cycle);
            else $display("FAIL: frame %0d of %0d, at cycle %0d", failed_frame, FRAMES, failed_cycle);
            stop(failed_frame == 0);
        end
    endtask

    // ---- The source. Whatever the core must not look at is garbage.

    integer sent_words = 0, lane;
    // The bytes of the word in hand that earlier beats have carried, while it is spread over several.
    integer spread_bytes = 0;
    reg in_frame = 0, owes_empty_beat = 0, is_spreading = 0;
    reg [3:0] in_flags;
    reg [IN_KEEP_BITS-1:0] in_keep;
    reg [8*IN_BYTES-1:0] in_data, beat_data;
    reg [IN_BYTES-1:0] beat_keep;
    reg [511:0] garbage;
    reg [127:0] choices;

    wire moved_in = s_axis_tvalid && s_axis_tready === 1'b1;

    task count_input;
        begin
            if (s_axis_tvalid && !in_frame) frames_offered = frames_started + 1;
            if (moved_in) begin
                if (!in_frame) frames_started = frames_started + 1;
                if (s_axis_tlast) frames_in = frames_in + 1;
                in_frame = !s_axis_tlast;
            end
        end
    endtask

    task drive_input;
        begin
            if (!s_axis_tvalid || s_axis_tready) begin
                garbage = {4{random, ~random}};
                draw;
                choices = {2{random}};
                s_axis_tvalid <= 0;
                {s_axis_tlast, s_axis_tkeep, s_axis_tdata} <= {choices[IN_BYTES:0], garbage[8*IN_BYTES-1:0]};
                if (random[63:32] % 100 >= stall && (is_spreading || owes_empty_beat || sent_words < STIMULUS_WORDS))
                    offer_beat;
            end
        end
    endtask

    task offer_beat;
        begin
            if (is_spreading) begin
                // The word in hand goes on.
            end else if (owes_empty_beat) begin
                {in_flags, in_keep} = {LAST, {IN_KEEP_BITS{1'b0}}};
                owes_empty_beat = 0;
            end else begin
                {in_flags, in_keep, in_data} = stimulus[sent_words];
                sent_words = sent_words + 1;
                if (^{in_flags, in_keep, in_data} === 1'bx || (in_flags != LAST && !(&in_keep[IN_BYTES-1:0])))
                    fail("stimulus.hex is missing, cut short or malformed", cycle);
                // With pauses on, half of the frames that fill their last beat end the other way.
                owes_empty_beat = stall != 0 && random[31] && in_flags == LAST && &in_keep[IN_BYTES-1:0];
            end
            // With pauses on, a core that packs its input gets a quarter of its beats with random holes.
            beat_keep = PACKS_INPUT != 0 && stall != 0 && random[30:29] == 0 ? garbage[IN_BYTES-1:0] : {IN_BYTES{1'b1}};
            beat_data = garbage[8*IN_BYTES-1:0];
            for (lane = 0; lane < IN_BYTES; lane = lane + 1)
                if (beat_keep[lane] && |(in_keep >> spread_bytes)) begin
                    beat_data[8*lane+:8] = in_data[8*spread_bytes+:8];
                    spread_bytes = spread_bytes + 1;
                end else beat_keep[lane] = 0;
            is_spreading = |(in_keep >> spread_bytes) === 1'b1;
            if (!is_spreading) spread_bytes = 0;
            s_axis_tvalid <= 1;
            s_axis_tdata <= beat_data;
            s_axis_tkeep <= beat_keep;
            s_axis_tlast <= in_flags == LAST && !owes_empty_beat && !is_spreading;
        end
    endtask

    // ---- The sink

    wire moved_out = m_axis_tvalid === 1'b1 && m_axis_tready;
    // The beat that was on offer at the last edge and was not taken.
    reg waiting = 0, waiting_last, waiting_user;
    reg [OUT_BYTES-1:0] waiting_keep;
    reg [8*OUT_BYTES-1:0] waiting_data;
    reg awaits_empty_beat = 0;
    integer checked_words = 0;
    reg [63:0] frame_bytes = 0;
    reg [3:0] want_flags, got_flags;
    reg [OUT_KEEP_BITS-1:0] want_keep, got_keep;
    reg [8*OUT_BYTES-1:0] want_data, kept_data;
    reg [8*160-1:0] reason;

    // Outside tkeep a bit may be X, which counts as 0.
    function has_changed(input [8*OUT_BYTES-1:0] data);
        integer place;
        begin
            has_changed = 0;
            if (data !== waiting_data)
                for (place = 0; place < 8 * OUT_BYTES; place = place + 1)
                    if ((data[place] === 1'b1) != (waiting_data[place] === 1'b1)) has_changed = 1;
        end
    endfunction

    task check_stream_rules;
        begin
            if (m_axis_tvalid)
                for (lane = 0; lane < OUT_BYTES; lane = lane + 1)
                    kept_data[8*lane+:8] = m_axis_tkeep[lane] ? m_axis_tdata[8*lane+:8] : 8'h00;
            reason = 0;
            @STREAM_RULES@
            if (reason != 0) fail(reason, cycle);
            waiting = m_axis_tvalid === 1'b1 && !m_axis_tready;
            {waiting_last, waiting_user} = {m_axis_tlast, m_axis_tuser};
            {waiting_keep, waiting_data} = {m_axis_tkeep, m_axis_tdata};
        end
    endtask

    task check_beat;
        begin
            got_flags = {2'b00, m_axis_tuser, m_axis_tlast};
            got_keep = 0;
            got_keep[OUT_BYTES-1:0] = m_axis_tkeep;
            for (lane = 0; lane < OUT_BYTES; lane = lane + 1)
                if (m_axis_tkeep[lane]) frame_bytes = frame_bytes + 1;
            {want_flags, want_keep, want_data} = expected[checked_words];
            if (awaits_empty_beat) {want_keep, want_data} = 0;

            if ({want_flags, want_keep, want_data} === {BAD, {OUT_KEEP_BITS + 8 * OUT_BYTES{1'b0}}}) begin
                if (got_flags == LAST) fail("a bad frame ended without tuser", cycle);
                else if (frame_bytes > BAD_FRAME_BYTES) fail("a bad frame goes on and on", cycle);
            end else begin
                awaits_empty_beat = want_flags == LAST && got_flags == MIDDLE;
                if (awaits_empty_beat) got_flags = LAST;
                if ({got_flags, got_keep, kept_data} !== {want_flags, want_keep, want_data}) begin
                    fail("an output beat differs from expected.hex", cycle);
                    $display("  word %0d: expected %h_%h_%h, got %h_%h_%h", checked_words + 1, want_flags,
                             want_keep, want_data, {2'b00, m_axis_tuser, m_axis_tlast}, got_keep, kept_data);
                end
            end
            if (m_axis_tlast || want_flags == MIDDLE) checked_words = checked_words + 1;
            if (m_axis_tlast) frame_bytes = 0;
        end
    endtask

    // ---- Each cycle

    reg [63:0] idle_cycles = 0, last_activity = 0, tail_cycles = 0;
    integer beats_after_failure = 0, skipped;

    // Goes back to the start of the first frame that has not come out whole.
    task restart;
        begin
            {frames_offered, frames_started, frames_in} = {3{frames_out}};
            {in_frame, owes_empty_beat, is_spreading, waiting, awaits_empty_beat} = 0;
            {sent_words, spread_bytes, checked_words} = 0;
            for (skipped = 0; skipped < frames_out; sent_words = sent_words + 1)
                if (stimulus[sent_words][IN_KEEP_BITS+8*IN_BYTES] !== 1'b0) skipped = skipped + 1;
            for (skipped = 0; skipped < frames_out; checked_words = checked_words + 1)
                if (expected[checked_words][OUT_KEEP_BITS+8*OUT_BYTES] !== 1'b0) skipped = skipped + 1;
            {frame_bytes, idle_cycles} = 0;
            last_activity = cycle;
            s_axis_tvalid <= 0;
        end
    endtask

    // The testbench's own pauses do not count against the core. Running out of stimulus is no pause.
    wire awaits_core = s_axis_tvalid || frames_in > frames_out || (sent_words >= STIMULUS_WORDS && frames_in < FRAMES);

    task check_progress;
        if (moved_in || moved_out) begin
            idle_cycles = 0;
            last_activity = cycle;
        end else if (!waiting && awaits_core) begin
            idle_cycles = idle_cycles + 1;
            if (idle_cycles >= patience) begin
                @HANG@
                fail(reason, last_activity);
            end
        end
    endtask

    always @(posedge clk) begin
        rst <= cycle + 1 == reset_cycle;
        if (rst) restart;
        else if (!stopped) begin
            count_input;
            check_stream_rules;
            drive_input;
            if (moved_out && failed_frame == 0) check_beat;
            else if (moved_out) beats_after_failure = beats_after_failure + 1;
            if (moved_out && m_axis_tlast) frames_out = frames_out + 1;
            draw;
            m_axis_tready <= random[63:32] % 100 >= stall;
            check_progress;

            // After a failure the frame runs to its end if it can, so that a waveform holds all of it.
            if (frames_in >= FRAMES && frames_out >= FRAMES) tail_cycles = tail_cycles + 1;
            else if (failed_frame != 0 && frames_in >= failed_frame && frames_out >= failed_frame)
                tail_cycles = tail_cycles + 1;
            if (tail_cycles > TAIL_CYCLES || (failed_frame != 0 && idle_cycles >= patience)) conclude;
            else if (beats_after_failure > 2 * EXPECTED_WORDS + 1000) conclude;
        end
        cycle = cycle + 1;
    end
endmodule
