// ahuff-enc inside a module that is right only if its include, macro, parameter and ROM all arrive.
`include "mask.vh"
module top #(parameter [7:0] KEY = 8'hff, parameter ROM = "none") (
    input clk, input rst,
    input [7:0] s_axis_tdata, input s_axis_tkeep, input s_axis_tlast,
    input s_axis_tvalid, output s_axis_tready,
    output [7:0] m_axis_tdata, output m_axis_tkeep, output m_axis_tlast,
    output m_axis_tuser, output m_axis_tvalid, input m_axis_tready
);
    wire [7:0] data;
    reg [7:0] rom[0:0];
    initial $readmemh(ROM, rom);
    gatepress_ahuff_enc inner (.*, .m_axis_tdata(data));
    assign m_axis_tdata = data ^ `MASK ^ `SALT ^ KEY ^ rom[0];
`ifdef ALARM
    always @(posedge clk) if (!rst && m_axis_tvalid && m_axis_tlast) `ALARM;
`endif
endmodule
