// A core's output port is a queue of two beats, and sets tuser only on a last beat.
module proof (
  input clk, rst, m_axis_tready,
  input [15:0] data, input [1:0] keep, input last, bad, valid
);
  wire ready, m_axis_tlast, m_axis_tuser, m_axis_tvalid, started;
  wire [15:0] m_axis_tdata;
  wire [1:0] m_axis_tkeep;
  wire [3:0] count;
  wire [39:0] queue;
  frame_output dut (.*);
  queue_rules #(20, 2) rules (
    .in_data({last && bad, last, keep, data}), .in_valid(valid), .in_ready(ready),
    .out_data({m_axis_tuser, m_axis_tlast, m_axis_tkeep, m_axis_tdata}),
    .out_valid(m_axis_tvalid), .out_ready(m_axis_tready), .*
  );

  // Flattening joins a `hierconn` wire to the signal of that name.
  (* hierconn *) wire \dut.outlet.buffer.spare_bad , \dut.outlet.buffer.spare_last ;
  (* hierconn *) wire [1:0] \dut.outlet.buffer.spare_keep ;
  (* hierconn *) wire [15:0] \dut.outlet.buffer.spare_data ;
  wire [19:0] spare = {
    \dut.outlet.buffer.spare_bad , \dut.outlet.buffer.spare_last ,
    \dut.outlet.buffer.spare_keep , \dut.outlet.buffer.spare_data
  };

  always @* if (started) begin
    assert (m_axis_tvalid == (count != 0) && ready == (count != 2));
    assert (count != 2 || spare == queue[39:20]);
  end
endmodule
