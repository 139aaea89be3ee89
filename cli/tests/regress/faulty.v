// fpc-enc, whose lowest output bit is wrong while the condition in fault.vh holds.
module faulty (
    input clk, input rst,
    input [63:0] s_axis_tdata, input [7:0] s_axis_tkeep, input s_axis_tlast,
    input s_axis_tvalid, output s_axis_tready,
    output [127:0] m_axis_tdata, output [15:0] m_axis_tkeep, output m_axis_tlast,
    output m_axis_tuser, output m_axis_tvalid, input m_axis_tready
);
    wire [127:0] data;
    gatepress_fpc_enc core (
        .clk(clk), .rst(rst),
        .s_axis_tdata(s_axis_tdata), .s_axis_tkeep(s_axis_tkeep), .s_axis_tlast(s_axis_tlast),
        .s_axis_tvalid(s_axis_tvalid), .s_axis_tready(s_axis_tready),
        .m_axis_tdata(data), .m_axis_tkeep(m_axis_tkeep), .m_axis_tlast(m_axis_tlast),
        .m_axis_tuser(m_axis_tuser), .m_axis_tvalid(m_axis_tvalid), .m_axis_tready(m_axis_tready)
    );

    reg never_set;
    reg was_reset = 0, was_reset_twice = 0;
    integer waited = 0, frames = 0;
    always @(posedge clk) begin
        never_set <= never_set;
        if (rst) {was_reset_twice, was_reset} <= {was_reset, 1'b1};
        waited <= !rst && m_axis_tvalid && !m_axis_tready ? waited + 1 : 0;
        if (!rst && m_axis_tvalid && m_axis_tready && m_axis_tlast) frames <= frames + 1;
    end

    wire strikes =
`include "fault.vh"
    ;
    assign m_axis_tdata = data ^ strikes;
endmodule
