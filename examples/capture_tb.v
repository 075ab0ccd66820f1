// Gives an f16 unit a new input at every clock, and writes its ports to capture.csv as a logic analyser would.
module capture_tb;
  reg clk = 0;
  reg [15:0] x = 16'h3000;
  wire [15:0] y;
  integer file;

  rsqrt unit (.clk(clk), .rst(1'b0), .in_valid(1'b1), .x(x), .out_valid(), .y(y));

  always #5 clk = !clk;

  initial begin
    file = $fopen("capture.csv");
    $fdisplay(file, "time,x,y");
    repeat (500) begin
      @(posedge clk);
      $fdisplay(file, "%0d,%h,%h", $time, x, y);
      x <= x + 16'd37;
    end
    $fclose(file);
    $finish;
  end
endmodule
