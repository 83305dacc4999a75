// hexahedra, prisms, and tetrahedra with pyramids between
Point(1)={0,0,0,.6};Point(2)={1,0,0,.6};Point(3)={1,1,0,.6};Point(4)={0,1,0,.6};Point(5)={2,0,0,.6};Point(6)={2,1,0,.6};
Line(1)={1,2};Line(2)={2,3};Line(3)={3,4};Line(4)={4,1};Line(5)={2,5};Line(6)={5,6};Line(7)={6,3};
Curve Loop(1)={1,2,3,4};Plane Surface(1)={1};Curve Loop(2)={5,6,7,-2};Plane Surface(2)={2};
Transfinite Curve{1:4}=3;Transfinite Surface{1};Recombine Surface{1};
a[]=Extrude{0,0,1}{Surface{1,2};Layers{2};Recombine;};
b[]=Extrude{0,0,1}{Surface{a[0]};};
Physical Volume("hex",1)={a[1]};Physical Volume("prism",2)={a[7]};Physical Volume("tet",3)={b[1]};
Physical Surface("floor",4)={1,2};Physical Surface("roof",5)={b[0]};
