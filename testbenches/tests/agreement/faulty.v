// The module `CORE with one fault, which strikes at its first chance from cycle ARMED_AT on.
// `strikes` is high in the cycle in which a judge can first see it.
module faulty #(
    parameter FAULT = "none",
    parameter ARMED_AT = 0,
    parameter IN_BYTES = 1,
    parameter OUT_BYTES = 1
) (
    input clk, input rst,
    input [8*IN_BYTES-1:0] s_axis_tdata, input [IN_BYTES-1:0] s_axis_tkeep, input s_axis_tlast,
    input s_axis_tvalid, output s_axis_tready,
    output [8*OUT_BYTES-1:0] m_axis_tdata, output [OUT_BYTES-1:0] m_axis_tkeep, output m_axis_tlast,
    output m_axis_tuser, output m_axis_tvalid, input m_axis_tready,
    output strikes
);
    wire [8*OUT_BYTES-1:0] data, outside_keep;
    wire [OUT_BYTES-1:0] keep;
    wire last, user, valid, ready;
    integer cycle = 0, frames_held = 0;
    reg waited = 0, in_frame = 0, was_bent = 0, has_struck = 0, is_frozen = 0;

    wire armed = cycle >= ARMED_AT && !has_struck && !rst;
    // A beat that is bent when it comes on offer stays so until it is taken.
    wire bent = valid && (was_bent || armed && !waited);
    wire flips = FAULT == "flip" && bent && keep[0];
    wire ends_early = FAULT == "early_last" && bent && !last;
    wire rejects = FAULT == "false_user" && bent && last;
    wire withdraws = FAULT == "withdraw" && armed && waited;
    wire changes = FAULT == "change" && armed && waited;
    wire shortens = FAULT == "short_beat" && bent && !last;
    wire flags_early = FAULT == "early_user" && bent && !last;
    wire blurs_data = FAULT == "x_data" && bent && keep[0];
    wire blurs_valid = FAULT == "x_valid" && armed;
    wire blurs_ready = FAULT == "x_ready" && armed && s_axis_tvalid;
    wire strays = FAULT == "stray" && armed && frames_held == 0 && !s_axis_tvalid;
    wire freezes = FAULT == "hang" && bent || is_frozen;
    wire hides = withdraws || freezes;

    genvar lane;
    for (lane = 0; lane < OUT_BYTES; lane = lane + 1) begin : lanes
        assign outside_keep[8*lane+:8] = FAULT == "x_outside_keep" && !keep[lane] ? 8'hxx : 8'h00;
    end

    `CORE core (
        .clk(clk), .rst(rst),
        .s_axis_tdata(s_axis_tdata), .s_axis_tkeep(s_axis_tkeep), .s_axis_tlast(s_axis_tlast),
        .s_axis_tvalid(s_axis_tvalid && !freezes), .s_axis_tready(ready),
        .m_axis_tdata(data), .m_axis_tkeep(keep), .m_axis_tlast(last), .m_axis_tuser(user),
        .m_axis_tvalid(valid), .m_axis_tready(m_axis_tready && !hides)
    );

    assign s_axis_tready = blurs_ready ? 1'bx : ready && !freezes;
    assign m_axis_tvalid = blurs_valid ? 1'bx : valid && !hides || strays;
    assign m_axis_tdata = strays ? 0 : data ^ outside_keep ^ {flips || changes, 6'd0, blurs_data ? 1'bx : 1'b0};
    assign m_axis_tkeep = strays ? {OUT_BYTES{1'b1}} : keep >> shortens;
    assign m_axis_tlast = !strays && (last || ends_early);
    assign m_axis_tuser = !strays && (user || rejects || flags_early);
    assign strikes = !rst && !has_struck && ((flips || ends_early || rejects) && m_axis_tready || hides || changes
        || shortens || flags_early || blurs_data || blurs_valid || blurs_ready || strays);

    wire takes = s_axis_tvalid && ready;
    always @(posedge clk) begin
        cycle <= cycle + 1;
        waited <= !rst && valid && !m_axis_tready;
        was_bent <= !rst && bent && !m_axis_tready;
        if (takes) in_frame <= !s_axis_tlast;
        frames_held <= frames_held + (takes && !in_frame) - (valid && m_axis_tready && last);
        if (rst) {in_frame, frames_held} <= 0;
        if (strikes) {has_struck, is_frozen} <= {1'b1, freezes};
    end
endmodule
