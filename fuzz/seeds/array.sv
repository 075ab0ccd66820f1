A t
typedef logic [7:0] w [3:0];
localparam w t = '{8'hF8, 'd3, 0: -8'sd2, default: '0};
u[0]=1;u[1]=2;u[2]=3;u[3]=4;
