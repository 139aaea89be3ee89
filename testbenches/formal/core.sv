// The rules of a core's output, whatever comes in.
//
// The one assumption is a reset in the first cycle: the input may break every rule of the stream,
// and any later cycle may be a reset. This module has a core's ports, so the stream driver can run
// it, which is how its cover is reached. It needs the macros CORE, IN_BYTES and OUT_BYTES.
module proof (
  input clk, rst,
  input [8*`IN_BYTES-1:0] s_axis_tdata, input [`IN_BYTES-1:0] s_axis_tkeep,
  input s_axis_tlast, s_axis_tvalid, output s_axis_tready,
  output [8*`OUT_BYTES-1:0] m_axis_tdata, output [`OUT_BYTES-1:0] m_axis_tkeep,
  output m_axis_tlast, m_axis_tuser, m_axis_tvalid, input m_axis_tready,
  output reg covered = 0
);
  `CORE dut (.*);

  wire [9*`OUT_BYTES+1:0] beat = {m_axis_tuser, m_axis_tlast, m_axis_tkeep, m_axis_tdata};
  reg [9*`OUT_BYTES+1:0] last_cycles_beat;
  reg started = 0, was_reset = 0, was_waiting = 0, frame_has_waited = 0;
  wire waits = m_axis_tvalid && !m_axis_tready;
  wire frame_ends = m_axis_tvalid && m_axis_tready && m_axis_tlast;
  wire [`OUT_BYTES-1:0] keep_plus_one = m_axis_tkeep + 1'b1;

  // A good frame ends, in which a beat before the last had to wait.
  wire traffic = frame_has_waited && frame_ends && !m_axis_tuser;

  always @(posedge clk) begin
    started <= 1;
    was_reset <= rst;
    was_waiting <= !rst && waits;
    last_cycles_beat <= beat;
    frame_has_waited <= !rst && !frame_ends && (frame_has_waited || (waits && !m_axis_tlast));
    if (traffic) covered <= 1;
  end

`ifdef FORMAL
  always @* if (!started) assume (rst);

  always @* if (started) begin
    reset_empties_the_output: assert (!was_reset || !m_axis_tvalid);
    a_waiting_beat_holds: assert (!was_waiting || (m_axis_tvalid && beat == last_cycles_beat));
    only_a_last_beat_is_short: assert (!m_axis_tvalid || m_axis_tlast || &m_axis_tkeep);
    keep_is_low_ones: assert (!m_axis_tvalid || (m_axis_tkeep & keep_plus_one) == 0);
    only_a_last_beat_is_bad: assert (!m_axis_tvalid || m_axis_tlast || !m_axis_tuser);
    cover (covered);
  end
`endif
endmodule
