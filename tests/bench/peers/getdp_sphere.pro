// A conducting sphere in the ring of eight coils, for GetDP. The formulation is the one that Lenz uses: a reduced
// potential with a tree gauge in the air, coils with no mesh, and one factorization for all of them. Only the row of
// coil 1 is integrated, which spares GetDP three quarters of its post-processing.
DefineConstant[order = 2, sigma = 1, frequency = 1e6];

Group {
  Air = Region[1];
  Sphere = Region[2];
  Far = Region[3];
  Space = Region[{Air, Sphere}];
}

Function {
  mu0 = 4e-7 * Pi;
  omega = 2 * Pi * frequency;
  // The potential of a circle of radius $1, over the distance $2 from its axis, at $3 from its plane: two steps of the
  // arithmetic-geometric mean, which are good to 1e-4 here.
  loop[] = 2 * mu0 * $1^2 / ((($1 + $2)^2 + $3^2)#1)^1.5
           * (2 * (0.25 / ((1 + Sqrt[1 - (4 * $1 * $2 / #1)#2]#3) / 2)#4)#5^2
              + 4 * (#2 * #5^2 / 4 / ((#4 + Sqrt[#3]) / 2)#6)^2) / #6;
  // Coil at the angle $1, with two filaments along its length at the mean of its radius squared.
  source[] = (Vector[-Cos[$1], -Sin[$1], 0]#7 /\ (XYZ[] + 0.08 * #7))#8
             * (loop[0.022546, Norm[#8]#9, (#7 * XYZ[] + 0.08)#10 - 0.0057735]
                + loop[0.022546, #9, #10 + 0.0057735]) / 2;
}

Jacobian { { Name Volume; Case { { Region All; Jacobian Vol; } } } }
Integration {
  { Name Gauss; Case { { Type Gauss; Case { { GeoElement Tetrahedron; NumberOfPoints (order == 2) ? 15 : 4; } } } } }
  { Name Curls; Case { { Type Gauss; Case { { GeoElement Tetrahedron; NumberOfPoints (order == 2) ? 4 : 1; } } } } }
}

Constraint {
  { Name far; Case { { Region Far; Value 0; } } }
  { Name tree; Case { { Region Air; SubRegion Region[{Far, Sphere}]; Value 0; } } }
}

FunctionSpace {
  { Name Edges; Type Form1;
    BasisFunction {
      { Name w; NameOfCoef ae; Function BF_Edge; Support Space; Entity EdgesOf[Air, Not Sphere]; }
      { Name c; NameOfCoef ac; Function BF_Edge; Support Space; Entity EdgesOf[Sphere]; }
      If (order == 2)
        { Name g; NameOfCoef ag; Function BF_Edge_2E; Support Sphere; Entity EdgesOf[All]; }
        { Name fa; NameOfCoef aa; Function BF_Edge_3F_a; Support Space; Entity FacetsOf[All, Not Far]; }
        { Name fb; NameOfCoef ab; Function BF_Edge_3F_b; Support Space; Entity FacetsOf[All, Not Far]; }
      EndIf
    }
    Constraint {
      { NameOfCoef ae; EntityType EdgesOf; NameOfConstraint far; }
      { NameOfCoef ae; EntityType EdgesOfTreeIn; EntitySubType StartingOn; NameOfConstraint tree; }
    }
  }
}

Formulation {
  { Name Eddy; Type FemEquation;
    Quantity { { Name a; Type Local; NameOfSpace Edges; } }
    Equation {
      Integral { [ Dof{d a}, {d a} ]; In Space; Jacobian Volume; Integration Curls; }
      Integral { DtDof [ mu0 * sigma * Dof{a}, {a} ]; In Sphere; Jacobian Volume; Integration Gauss; }
      Integral { [ Complex[0, omega * mu0 * sigma] * source[$angle], {a} ]; In Sphere; Jacobian Volume; Integration Gauss; }
    }
  }
}

Resolution {
  { Name Ring;
    System { { Name S; NameOfFormulation Eddy; Type Complex; Frequency frequency; } }
    Operation {
      Evaluate[$angle = Pi / 4]; Generate[S]; Solve[S]; PostOperation[Row];
      For k In {2:8}
        Evaluate[$angle = k * Pi / 4]; GenerateRHSGroup[S, Sphere]; SolveAgain[S];
        If (k < 8) PostOperation[Row]; EndIf
      EndFor
    }
  }
}

PostProcessing {
  { Name Coils; NameOfFormulation Eddy;
    Quantity {
      { Name Z; Value { Integral { [ omega^2 * sigma * source[0] * ({a} + source[$angle]) ];
                                   In Sphere; Jacobian Volume; Integration Gauss; } } }
    }
  }
}

PostOperation {
  { Name Row; NameOfPostProcessing Coils; Operation { Print[Z[Sphere], OnGlobal, Format Table, File > "row.txt"]; } }
}
