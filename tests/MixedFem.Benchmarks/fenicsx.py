"""The peer's side of the benchmark: the saddle point system for u = the product of sin(pi x_i), solved directly.

Usage: fenicsx.py DIMENSION N DEGREE SOLVER, where DEGREE 0 is the lowest Raviart-Thomas element.
Prints one line of JSON, with the fields of Measurement.cs.
"""
import contextlib
import json
import logging
import math
import resource
import sys
import time

import dolfinx
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI
from petsc4py import PETSc


@contextlib.contextmanager
def timed(phases, name):
    start = time.perf_counter()
    yield
    phases[name] = phases.get(name, 0) + time.perf_counter() - start


def solve(dimension, n, degree, solver):
    """Returns the flux, the exact flux, the number of unknowns and the seconds of each phase."""
    phases = {}
    with timed(phases, "mesh"):
        domain = (mesh.create_unit_square if dimension == 2 else mesh.create_unit_cube)(MPI.COMM_SELF, *[n] * dimension)
    with timed(phases, "assemble"):
        cell = domain.ufl_cell()
        space = fem.FunctionSpace(domain, ufl.FiniteElement("RT", cell, degree + 1) * ufl.FiniteElement("DG", cell, degree))

    # Compiling the forms is not timed: the warm-up does not always leave them in the cache.
    (sigma, u), (tau, v) = ufl.TrialFunctions(space), ufl.TestFunctions(space)
    exact = math.prod(ufl.sin(ufl.pi * x) for x in ufl.SpatialCoordinate(domain))
    bilinear = fem.form((ufl.inner(sigma, tau) - u * ufl.div(tau) - v * ufl.div(sigma)) * ufl.dx)
    linear = fem.form(-dimension * ufl.pi**2 * exact * v * ufl.dx(degree=2 * degree + 2))

    with timed(phases, "assemble"):
        matrix, load = fem.petsc.assemble_matrix(bilinear), fem.petsc.assemble_vector(linear)
        matrix.assemble()
    with timed(phases, "solve"):
        ksp = PETSc.KSP().create(domain.comm)
        ksp.setOperators(matrix)
        ksp.setType("preonly")
        ksp.getPC().setType("lu")
        ksp.getPC().setFactorSolverType(solver)
        solution = fem.Function(space)
        ksp.solve(load, solution.vector)
    if ksp.getConvergedReason() < 0:
        sys.exit(f"{solver} failed with PETSc's reason {ksp.getConvergedReason()}.")
    return ufl.split(solution)[0], -ufl.grad(exact), matrix.getSize()[0], phases


def blas():
    """Debian's reference BLAS makes the peer several times slower in 3D, and the comparison unfair."""
    with open("/proc/self/maps") as libraries:
        return "OpenBLAS" if "openblas" in libraries.read() else "WITHOUT OpenBLAS: install libopenblas0-pthread"


def main(dimension, n, degree, solver):
    logging.disable(logging.INFO)
    PETSc.Options()["mat_mumps_icntl_14"] = 200  # Pivoting on the zero block overruns the default workspace of MUMPS.
    solve(dimension, 2, degree, solver)  # The warm-up.
    flux, exact, unknowns, phases = solve(dimension, n, degree, solver)
    peak = 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    error = fem.assemble_scalar(fem.form(ufl.inner(flux - exact, flux - exact) * ufl.dx(degree=2 * degree + 6)))
    print(json.dumps({"Seconds": sum(phases.values()), "Phases": phases, "Unknowns": unknowns, "PeakBytes": peak,
                      "FluxError": math.sqrt(error), "Remark": f"{dolfinx.__version__} with {solver}, {blas()}"}))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:4]), sys.argv[4])
