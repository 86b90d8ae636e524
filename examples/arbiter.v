// Grants to two clients. Client 0 has priority, so client 1 can starve.
module arbiter(input clk, input req0, input req1, output reg grant0 = 0, output reg grant1 = 0);
  always @(posedge clk) begin
    grant0 <= req0 & !grant1;
    grant1 <= req1 & !req0 & !grant0;
  end
endmodule
