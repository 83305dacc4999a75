// The weights of a simplex's two to four vertices, and zeros after them.
global using Barycentric = System.Runtime.Intrinsics.Vector256<double>;
// A value followed by its three derivatives in reference coordinates, so that one vector operation
// carries all four.
global using Dual = System.Runtime.Intrinsics.Vector256<double>;
