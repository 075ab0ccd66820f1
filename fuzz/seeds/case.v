A t
case (a) inside
2'd0, [2:3]: begin t <= #1 8'hf8; end
1: t <= 3;
default: t <= 'x;
endcase
