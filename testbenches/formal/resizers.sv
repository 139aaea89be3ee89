// Each way of changing a word's width holds just the bytes that it has taken and not yet given, offers them
// in order, and takes more whenever it has room. A byte here is its lowest bit.
module proof (
  input clk, rst,
  input [31:0] input_data_data, input [6:0] input_data_length,
  input input_data_last, input_data_bad, input_valid, output_ready
);
  reg started = 0;
  always @(posedge clk) started <= 1;
  always @* if (!started) assume (rst);

  // They share their inputs, and each cuts the length down to what it may be given.
  resizer #(4, 1) narrower (.*);
  resizer #(1, 4) widener (.*);
  resizer #(4, 4) slice (.*);
endmodule

module resizer #(parameter IN = 1, OUT = 1) (
  input clk, rst, started,
  input [31:0] input_data_data, input [6:0] input_data_length,
  input input_data_last, input_data_bad, input_valid, output_ready
);
  wire [6:0] length = input_data_last && input_data_length < IN ? input_data_length : IN;
  wire [8*OUT-1:0] output_data_data;
  wire [6:0] output_data_length;
  wire input_ready, output_data_last, output_data_bad, output_valid;
  generate
    if (IN > OUT) shape__feed dut (.input_data_length(length), .*);
    else if (IN < OUT) shape__drain dut (.input_data_length(length), .input_data_data(input_data_data[7:0]), .*);
    else shape__head dut (.input_data_length(length), .*);
  endgenerate

  reg [3:0] bytes;
  reg [2:0] count;
  reg has_end, is_bad;
  wire offers = has_end || count >= OUT;
  wire [2:0] offered = count < OUT ? count : OUT;
  wire ends = has_end && count <= OUT;
  wire gives = offers && output_ready;
  wire [2:0] kept = gives ? count - offered : count;
  wire [3:0] kept_bytes = gives ? bytes >> OUT : bytes;
  wire keeps_end = has_end && !(gives && ends);
  wire [3:0] taken = {input_data_data[24], input_data_data[16], input_data_data[8], input_data_data[0]};
  wire [31:0] data = output_data_data;
  wire [3:0] shown = {data[24], data[16], data[8], data[0]} & ~(4'b1111 << offered);
  wire [3:0] due = bytes & ~(4'b1111 << offered);

  always @(posedge clk) begin
    {bytes, count, has_end} <= {kept_bytes, kept, keeps_end};
    if (input_valid && input_ready) begin
      bytes <= kept_bytes & ~(4'b1111 << kept) | taken << kept;
      count <= kept + length;
      {has_end, is_bad} <= {input_data_last, input_data_bad};
    end
    if (rst) {count, has_end} <= 0;
  end

  always @* if (started) begin
    takes_whenever_it_has_room: assert (input_ready == (!keeps_end && kept + IN <= 4));
    offers_each_word_once: assert (output_valid == offers);
    a_word_has_its_bytes: assert (!offers || (output_data_length == offered && shown == due));
    a_frame_has_its_end: assert (!offers || (output_data_last == ends && (!ends || output_data_bad == is_bad)));
  end
endmodule
