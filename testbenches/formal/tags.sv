// No frame reads what an earlier one wrote, however many frames pass: a word is stale unless this frame
// has written it, and then it is what was written.
//
// The proof follows one word, which may be any. The test names the modules and their shape, and adds
// `probe` to the memory, the tag and the lowest bit of the word at `probe_address`.
module proof (input clk, rst, renew, read_enable, write_enable, write_data,
              input [`DEPTH_LOG2-1:0] read_address, write_address);
  localparam NUMBERS = 1 << `TAG_BITS;
  wire ready, scrub_active, read_data, is_stale;
  wire [24:0] scrub_address, scrub_frame;
  `SCRUBBER scrubber (.*);
  `MEMORY memory (
      .clk, .scrub_active, .scrub_address, .scrub_frame, .read_enable, .write_enable, .is_stale,
      .read_address(read_address), .read_data(read_data), .write_address(write_address), .write_data(write_data));

  reg [`DEPTH_LOG2-1:0] watched;
  reg started = 0, is_written, word, is_shown, shown_is_written, shown_word, was_written, has_wrapped;
  always @(posedge clk) begin
    watched <= watched;
    if (rst) started <= 1;
    if (write_enable && write_address == watched) {is_written, word} <= {1'b1, write_data};
    if (read_enable) {is_shown, shown_is_written, shown_word} <= {read_address == watched, is_written, word};
    if (!ready) {is_written, is_shown} <= 0;

    if (ready && is_written && scrub_frame == 1) was_written <= 1;
    if (was_written && scrub_frame == 0) has_wrapped <= 1;
    if (rst) {was_written, has_wrapped} <= 0;
  end

  // Flattening joins a `hierconn` wire to the signal of that name.
  (* hierconn *) wire [`DEPTH_LOG2-1:0] \memory.probe_address = watched;
  (* hierconn *) wire [`TAG_BITS:0] \memory.probe ;
  (* hierconn *) wire [24:0] \scrubber.left ;
  (* hierconn *) wire \scrubber.after_reset ;
  wire [`TAG_BITS-1:0] tag = \memory.probe >> 1, age = scrub_frame - tag;
  wire [`DEPTH_LOG2-1:0] ahead = watched - scrub_address;
  // The words that will be scrubbed before the frame's number is this tag again.
  wire [24:0] in_time = (NUMBERS - 1 - age) * `GAP + (ready ? `GAP : \scrubber.left + 1);

  always @* if (started) begin
    if (ready && is_shown) begin
      only_this_frames_write_shows: assert (is_stale == !shown_is_written);
      assert (is_stale || read_data == shown_word);
`ifdef COVER
      // Its counterexample is the cover: a word is read when its frame's number has come round.
      assert (!(has_wrapped && scrub_frame == 1 && is_stale));
`endif
    end
`ifdef INDUCTION
    assert (scrub_frame < NUMBERS && scrub_address >> `DEPTH_LOG2 == 0);
    if (ready) assert (is_written == (age == 0) && (!is_written || \memory.probe [0] == word));
    if (!ready && \scrubber.after_reset ) assert (watched >= scrub_address || age == 0);
    else assert (ahead < in_time && (ready || \scrubber.left < `GAP));
`endif
  end
endmodule
