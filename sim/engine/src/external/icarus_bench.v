// Runs one cycle of the harness for each line of hexadecimal on standard input.
`timescale 1ns / 1ps
module gatepress_bench;
  localparam STANDARD_INPUT = 32'h8000_0000;
  reg clock = 1'b0;
  reg [`GATEPRESS_BITS-1:0] given, sampled;
  wire [`GATEPRESS_BITS-1:0] seen;

  gatepress_harness harness (.clock(clock), .given(given), .seen(seen));

  // The long half periods leave room for delays in the design. The reply follows the edge, so that
  // an assertion that fails there is told in its own cycle.
  initial begin
    while ($fscanf(STANDARD_INPUT, "%h", given) == 1) begin
      #500 sampled = seen;
      clock = 1'b1;
      #500 $display("gatepress sees %b", sampled);
      $fflush;
      clock = 1'b0;
    end
    $finish;
  end
endmodule
