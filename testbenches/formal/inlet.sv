// Every core's input port, taken from fpc-enc. It is a queue of two beats that passes on a frame's
// bytes up to the first gap among them, and marks the frame bad if there was one.
module proof (
  input clk, rst, open, output_ready,
  input [63:0] s_axis_tdata, input [7:0] s_axis_tkeep, input s_axis_tlast, s_axis_tvalid
);
  wire s_axis_tready, output_valid, output_data_last, output_data_bad, started;
  wire [63:0] output_data_data;
  wire [7:0] output_data_keep;
  wire [3:0] count;
  wire [147:0] queue;
  gatepress_fpc_enc_inlet dut (.*);

  // Walk the beat's lanes. A gap is an unused lane before a used one, or a beat that stops part way
  // and does not end its frame.
  reg had_gap, has_gap, is_due;
  integer lane;
  always @* begin
    has_gap = had_gap || (!s_axis_tlast && s_axis_tkeep[0] && !s_axis_tkeep[7]);
    for (lane = 1; lane < 8; lane = lane + 1)
      if (s_axis_tkeep[lane] && !s_axis_tkeep[lane-1]) has_gap = 1;
  end
  wire taken = s_axis_tvalid && s_axis_tready, frame_ends = taken && s_axis_tlast;
  wire [7:0] keep = has_gap ? 0 : s_axis_tkeep;
  always @(posedge clk) begin
    had_gap <= !rst && !frame_ends && (taken ? has_gap : had_gap);
    is_due <= !rst && (open || (is_due && !frame_ends));
  end

  queue_rules #(74, 2) rules (
    .in_data({has_gap, s_axis_tlast, keep, s_axis_tdata}),
    .in_valid(s_axis_tvalid && (s_axis_tlast || keep != 0)), .in_ready(s_axis_tready),
    .out_data({output_data_bad, output_data_last, output_data_keep, output_data_data}),
    .out_valid(output_valid), .out_ready(output_ready), .*
  );

  // Flattening joins a `hierconn` wire to the signal of that name.
  (* hierconn *) wire \dut.is_open , \dut.was_short , \dut.buffer.spare_empty ;
  (* hierconn *) wire \dut.buffer.spare_bad , \dut.buffer.spare_last ;
  (* hierconn *) wire [7:0] \dut.buffer.spare_keep ;
  (* hierconn *) wire [63:0] \dut.buffer.spare_data ;
  wire [73:0] spare = {
    \dut.buffer.spare_bad , \dut.buffer.spare_last , \dut.buffer.spare_keep , \dut.buffer.spare_data
  };

  always @* if (started) begin
    it_is_ready_while_open: assert (s_axis_tready == (is_due && count != 2));
    only_a_last_beat_is_short: assert (!output_valid || output_data_last || &output_data_keep);
    a_gap_is_remembered: assert (\dut.was_short == had_gap);
    assert (\dut.is_open == is_due);
    assert (output_valid == (count != 0) && \dut.buffer.spare_empty == (count != 2));
    assert (count != 2 || (spare == queue[147:74] && (spare[72] || &spare[71:64])));
  end
endmodule
