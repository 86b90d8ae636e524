// Runs a job of three cycles for each `go`. `hold` pauses it, and `last` has no initial value.
module job(input clk, input go, input hold, input [1:0] data, output done);
  reg busy = 0;
  reg [1:0] cnt = 3;
  reg [1:0] last;
  assign done = busy && cnt == 0;

  always @(posedge clk)
    if (!busy) begin
      busy <= go;
      if (go) last <= data;
    end else if (!hold) begin
      cnt <= cnt - 1;
      busy <= !done;
    end

`ifdef FORMAL
  always @* begin
    idle_is_full: assert (busy || cnt == 3);
    not_two: assert (!done || last != 2);
    if (busy) finishes: assert property (s_eventually done);
  end
`endif
endmodule
