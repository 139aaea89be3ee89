// The skid buffer is a queue of two beats.
module proof (input clk, rst, input [7:0] in_data, input in_valid, out_ready);
  wire in_ready, out_valid, started;
  wire [7:0] out_data;
  wire [3:0] count;
  wire [15:0] queue;
  skid dut (.*);
  queue_rules #(8, 2) rules (.*);

  // Flattening joins a `hierconn` wire to the signal of that name.
  (* hierconn *) wire [7:0] \dut.buffer.spare ;

  always @* if (started) begin
    assert (out_valid == (count != 0) && in_ready == (count != 2));
    assert (count != 2 || \dut.buffer.spare == queue[15:8]);
  end
endmodule
