// No frame reads what an earlier one wrote: a table and its scrubber act as a table that is zeroed at
// once whenever the scrubber is not ready.
//
// The proof follows the lowest bit of one word, which may be any. `SCRUBBER, `TABLE, `DEPTH_LOG2 and
// `LATENCY name the modules and give their shape.
module proof (input clk, rst, renew, advance, write_enable, written,
              input [`DEPTH_LOG2-1:0] read, write);
  wire ready, scrub_active, shown;
  wire [24:0] scrub_address, scrub_frame;
  `SCRUBBER scrubber (.*);
  `TABLE words (.read_address(18'(read)), .write_address(18'(write)), .write_word(written), .word(shown), .*);

  reg [`DEPTH_LOG2-1:0] watched;
  reg started = 0, expected = 0, was_written = 0, has_wrapped = 0;
  // A bit for each step in flight: it read the watched word, in this frame.
  reg [`LATENCY-1:0] reads = 0;
  always @(posedge clk) begin
    watched <= watched;
    if (rst) started <= 1;
    if (advance) reads <= {reads, read == watched};
    if (advance && write_enable && write == watched) expected <= written;
    if (!started || !ready) {reads, expected} <= 0;

    if (expected) was_written <= 1;
    if (was_written && ready && scrub_frame == 0) has_wrapped <= 1;
    if (rst) {was_written, has_wrapped} <= 0;
  end

  wire is_shown = ready && reads[`LATENCY-1];
  always @* begin
`ifdef COVER
    // Its counterexample is the cover: a word is written, the frame numbers wrap, and it is read again.
    assert (!(is_shown && has_wrapped));
`else
    if (is_shown) only_this_frames_write_shows: assert (shown == expected);
`endif
  end
endmodule
