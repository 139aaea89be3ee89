// The packer equals a plain one, which appends a beat's kept bytes to those left over and cuts off words.
//
// The plain one sees each beat four steps late, as the packer's last stage does. The comparison is at the
// input of the packer's skid buffer, which skid.sv proves. A byte here is its lowest bit.
module proof (
  input clk, rst,
  input [31:0] s_axis_tdata, input [3:0] s_axis_tkeep, input s_axis_tlast, s_axis_tvalid, output_ready, awake_valid
);
  wire s_axis_tready;
  shape__packer dut (
    .clk, .rst, .s_axis_tdata, .s_axis_tkeep, .s_axis_tlast, .s_axis_tvalid, .s_axis_tready, .output_ready, .awake_valid
  );

  // Flattening joins a `hierconn` wire to the signal of that name.
  (* hierconn *) wire [31:0] \dut.buffer.input_data_data ;
  (* hierconn *) wire [6:0] \dut.buffer.input_data_length ;
  (* hierconn *) wire \dut.buffer.input_data_last , \dut.buffer.input_valid , \dut.buffer.input_ready ;
  wire has_room = \dut.buffer.input_ready ;
  wire [3:0] word = lowest_bits(\dut.buffer.input_data_data );

  function [3:0] lowest_bits(input [31:0] data);
    lowest_bits = {data[24], data[16], data[8], data[0]};
  endfunction

  reg started = 0;
  reg [9:0] first, second, third;
  reg valid, last;
  reg [3:0] keep, beat;
  reg [2:0] left_over;
  reg [1:0] left_count;
  // What is left over is its frame's last word.
  reg is_closing;
  reg [6:0] bytes;
  reg [2:0] count;
  integer i;

  always @* begin
    bytes = left_over & ~(3'b111 << left_count);
    count = left_count;
    for (i = 0; i < 4; i = i + 1)
      if (valid && keep[i] && !is_closing) begin
        bytes = bytes | beat[i] << count;
        count = count + 1;
      end
  end

  wire steps = has_room && !is_closing;
  wire offers = is_closing || (valid && (last || count >= 4));
  wire ends = is_closing || (last && count <= 4);
  wire [2:0] length = count >= 4 ? 4 : count;

  always @(posedge clk) begin
    started <= 1;
    if (steps) begin
      first <= {s_axis_tvalid && s_axis_tready, s_axis_tlast, s_axis_tkeep, lowest_bits(s_axis_tdata)};
      {valid, last, keep, beat, third, second} <= {third, second, first};
    end
    if (has_room) begin
      left_over <= offers ? bytes[6:4] : bytes[2:0];
      left_count <= offers ? count - length : count;
      is_closing <= offers && last && !ends;
    end
    if (rst) {first[9], second[9], third[9], valid, left_count, is_closing} <= 0;
  end

  always @* if (!started) assume (rst);

  always @* if (started) begin
    takes_a_beat_whenever_it_can: assert (s_axis_tready == (steps && awake_valid));
    offers_each_word_once: assert (\dut.buffer.input_valid == offers);
    a_word_has_its_length: assert (!offers || {\dut.buffer.input_data_last , \dut.buffer.input_data_length } == {ends, 4'b0, length});
    a_word_has_its_bytes: assert (!offers || (word & ~(4'b1111 << length)) == bytes[3:0]);
  end
endmodule
