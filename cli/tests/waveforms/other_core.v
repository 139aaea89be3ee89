// srank-enc as someone else might build it: it takes a beat only every eighth cycle and only once it
// sees tvalid, and it ends a frame that fills its last beat with an empty beat if SPLIT, else never.
module other_core (
    input clk, input rst,
    input [7:0] s_axis_tdata, input s_axis_tkeep, input s_axis_tlast,
    input s_axis_tvalid, output s_axis_tready,
    output reg [31:0] m_axis_tdata, output reg [3:0] m_axis_tkeep, output reg m_axis_tlast,
    output m_axis_tuser, output reg m_axis_tvalid, input m_axis_tready
);
    localparam SPLIT = 1;

    reg [2:0] tick;
    reg holding, held_last;
    reg [3:0] held_keep;
    reg [31:0] held_data;
    wire [31:0] data;
    wire [3:0] keep;
    wire last, valid, ready;
    wire offered = s_axis_tvalid && tick == 0;
    wire take = !m_axis_tvalid && !(holding && held_last);
    wire split = SPLIT && &held_keep;
    assign s_axis_tready = offered && ready;
    assign m_axis_tuser = 0;

    gatepress_srank_enc inner (
        .clk(clk), .rst(rst),
        .s_axis_tdata(s_axis_tdata), .s_axis_tkeep(s_axis_tkeep), .s_axis_tlast(s_axis_tlast),
        .s_axis_tvalid(offered), .s_axis_tready(ready),
        .m_axis_tdata(data), .m_axis_tkeep(keep), .m_axis_tlast(last), .m_axis_tuser(),
        .m_axis_tvalid(valid), .m_axis_tready(take)
    );

    always @(posedge clk) begin
        tick <= tick + 1;
        if (m_axis_tready) m_axis_tvalid <= 0;
        if (take && valid && keep == 0) held_last <= 1;
        else if (take && valid) begin
            {m_axis_tvalid, m_axis_tlast, m_axis_tkeep, m_axis_tdata} <= {holding, 1'b0, held_keep, held_data};
            {holding, held_last, held_keep, held_data} <= {1'b1, last, keep, data};
        end else if (!m_axis_tvalid && !take) begin
            {m_axis_tvalid, m_axis_tlast, m_axis_tkeep, m_axis_tdata} <= {1'b1, !split, held_keep, held_data};
            {holding, held_keep} <= {split, 4'b0};
        end
        if (rst) {tick, holding, m_axis_tvalid} <= 0;
    end
endmodule
