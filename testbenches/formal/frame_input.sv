// A core's input port is a queue of two beats that lets in one frame each time it is opened.
module proof (
  input clk, rst, open, ready,
  input [15:0] s_axis_tdata, input [1:0] s_axis_tkeep, input s_axis_tlast, s_axis_tvalid
);
  wire s_axis_tready, last, valid, started;
  wire [15:0] data;
  wire [1:0] keep;
  wire [3:0] count;
  wire [37:0] queue;
  frame_input dut (.*);
  queue_rules #(19, 2) rules (
    .in_data({s_axis_tlast, s_axis_tkeep, s_axis_tdata}),
    .in_valid(s_axis_tvalid), .in_ready(s_axis_tready),
    .out_data({last, keep, data}), .out_valid(valid), .out_ready(ready), .*
  );

  reg frame_is_due;
  wire frame_ends = s_axis_tvalid && s_axis_tready && s_axis_tlast;
  always @(posedge clk) frame_is_due <= !rst && !frame_ends && (frame_is_due || open);

  // Flattening joins a `hierconn` wire to the signal of that name.
  (* hierconn *) wire \dut.is_open , \dut.buffer.spare_empty , \dut.buffer.spare_last ;
  (* hierconn *) wire [1:0] \dut.buffer.spare_keep ;
  (* hierconn *) wire [15:0] \dut.buffer.spare_data ;
  wire [18:0] spare = {\dut.buffer.spare_last , \dut.buffer.spare_keep , \dut.buffer.spare_data };

  always @* if (started) begin
    one_frame_for_each_opening: assert (s_axis_tready == (frame_is_due && count != 2));
    assert (\dut.is_open == frame_is_due);
    assert (valid == (count != 0) && \dut.buffer.spare_empty == (count != 2));
    assert (count != 2 || spare == queue[37:19]);
  end
endmodule
