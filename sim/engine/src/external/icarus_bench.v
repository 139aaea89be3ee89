// Settles the harness for each line on standard input: the level that the clock then takes, and the
// inputs, both in hexadecimal.
`timescale 1ns / 1ps
module gatepress_bench;
  localparam STANDARD_INPUT = 32'h8000_0000;
  reg clock = 1'b0, rises;
  reg [`GATEPRESS_BITS-1:0] given, sampled;
  wire [`GATEPRESS_BITS-1:0] seen;

  gatepress_harness harness (.clock(clock), .given(given), .seen(seen));

  // The long half periods leave room for delays in the design. The reply follows the edge, so that
  // an assertion that fails there is told in its own cycle.
  initial begin
    while ($fscanf(STANDARD_INPUT, "%h %h", rises, given) == 2) begin
      #500 sampled = seen;
      clock = rises;
      #500 $display("gatepress sees %b", sampled);
      $fflush;
      clock = 1'b0;
    end
    $finish;
  end
endmodule
