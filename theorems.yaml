# What the archive proves: certificates/NAME.json for each entry. docs/using/entries.md describes the keys.
entries:
  # The six waves of the paper (Theorems 1.1 and 5.3): the default target.
  one-peak-c1.1:
    c: 1.1
    q: [pi/50, pi/40]
    family: one-peak
    radius: 1e-10
  one-peak-c1.3:
    c: 1.3
    q: [0.05, 0.1]
    family: one-peak
    radius: 1e-10
  two-peak-c1.3:
    c: 1.3
    q: [0.05, 0.1]
    family: two-peak
    radius: 1e-10
  one-two-peak-c1.3:
    c: 1.3
    q: [0.025, 0.1]
    family: one-two-peak
    radius: 1e-10
  two-peak-c0.9:
    c: 0.9
    q: [0.1, 0.1]
    family: two-peak
    radius: 1e-10
  two-peak-c1.4:
    c: 1.4
    q: [0.05, 0.1]
    family: two-peak
    radius: 1e-10

  # The same six at the truncations that the paper's authors used, each within its published radius.
  paper-one-peak-c1.1:
    group: paper
    c: 1.1
    q: [pi/50, pi/40]
    family: one-peak
    radius: 3.5069e-8
    truncation:
      gal: [130, 130]
      jac: [65, 65]
      alias: [400, 400]
      fft: [1024, 1024]
      col: [300, 300]
      row: [800, 800]
      tail: [140, 140]
      nu_bar: [1.1, 1.1]
  paper-one-peak-c1.3:
    group: paper
    c: 1.3
    q: [0.05, 0.1]
    family: one-peak
    radius: 2.0794e-3
    truncation:
      gal: [60, 20]
      jac: [60, 20]
      alias: [150, 150]
      fft: [1024, 1024]
      col: [165, 160]
      row: [380, 380]
      tail: [80, 30]
      nu_bar: [1.1, 1.1]
  paper-two-peak-c1.3:
    group: paper
    c: 1.3
    q: [0.05, 0.1]
    family: two-peak
    radius: 2.1378e-6
    truncation:
      gal: [100, 60]
      jac: [90, 50]
      alias: [200, 200]
      fft: [512, 512]
      col: [250, 180]
      row: [1000, 1000]
      tail: [120, 80]
      nu_bar: [1.1, 1.1]
  paper-one-two-peak-c1.3:
    group: paper
    c: 1.3
    q: [0.025, 0.1]
    family: one-two-peak
    radius: 4.2604e-6
    truncation:
      gal: [200, 49]
      jac: [200, 49]
      alias: [400, 300]
      fft: [1024, 1024]
      col: [500, 200]
      row: [2000, 500]
      tail: [220, 60]
      nu_bar: [1.05, 1.1]
  paper-two-peak-c0.9:
    group: paper
    c: 0.9
    q: [0.1, 0.1]
    family: two-peak
    radius: 2.7351e-5
    truncation:
      gal: [60, 60]
      jac: [60, 60]
      alias: [500, 500]
      fft: [1024, 1024]
      col: [480, 480]
      row: [2000, 2000]
      tail: [100, 100]
      nu_bar: [1.1, 1.1]
  paper-two-peak-c1.4:
    group: paper
    c: 1.4
    q: [0.05, 0.1]
    family: two-peak
    radius: 4.2865e-6
    truncation:
      gal: [80, 40]
      jac: [80, 60]
      alias: [200, 150]
      fft: [512, 512]
      col: [220, 170]
      row: [1000, 1000]
      tail: [100, 100]
      nu_bar: [1.1, 1.1]

  # The power series method of the paper's Section 6.
  series-two-peak-c1.4:
    group: series
    c: 1.4
    q: [0.05, 0.1]
    family: two-peak
    method: series
    radius: 1e-6
  series-one-peak-c1.3:
    group: series
    c: 1.3
    q: [0.05, 0.1]
    family: one-peak
    method: series
    radius: 1e-6

  # Results that the paper does not contain.
  one-peak-c0.5:
    group: beyond
    c: 0.5
    q: [0.1, 0.1]
    family: one-peak
    radius: 1e-6
  one-peak-c0.4:
    group: beyond
    c: 0.4
    q: [0.1, 0.1]
    family: one-peak
    radius: 1e-6
  one-peak-c0.22:  # the slowest that double precision allows; only a block this large leaves room for Y
    group: beyond
    c: 0.22
    q: [0.12, 0.075]
    family: one-peak
    radius: 1e-6
    truncation:
      cutoff: 24000
  two-peak-c0.7:
    group: beyond
    c: 0.7
    q: [0.1, 0.1]
    family: two-peak
    radius: 1e-6
  three-peak-c1.2:
    group: beyond
    c: 1.2
    q: [0.08, 0.15]
    family: three-peak
    radius: 1e-6
  four-peak-c1.2:
    group: beyond
    c: 1.2
    q: [0.08, 0.15]
    family: four-peak
    radius: 1e-6
  five-peak-c1.2:
    group: beyond
    c: 1.2
    q: [0.08, 0.15]
    family: five-peak
    radius: 1e-6
  1d-one-peak-c1.3:
    group: beyond
    c: 1.3
    q: [0.1]
    family: one-peak
    radius: 1e-6
  3d-one-peak-c1.2:
    group: beyond
    c: 1.2
    q: [0.15, 0.25, 0.25]
    family: one-peak
    radius: 1e-6
  swift-hohenberg-hexagons:
    group: beyond
    equation: (1 + Laplacian)^2 u - 0.3 u - u^2 + u^3
    q: [0.5, 0.866]
    modes: [{n: [2, 0], amplitude: 0.5}, {n: [1, 1], amplitude: 1}]
    radius: 1e-10
  sine-gordon-cells:
    group: beyond
    equation: Laplacian u + sin(u)
    q: [0.5, 0.5]
    modes: [{n: [1, 1], amplitude: 2.5}]
    radius: 1e-10
  branch-one-peak:
    group: beyond
    c: {from: 0.5, to: 1.4}
    q: [0.1, 0.1]
    family: one-peak
    radius: 1e-6

  # Solitary waves, each with its Morse index and its verdict on stability.
  plane-one-peak-c0.5:
    group: solitary
    c: 0.5
    L: [inf, inf]
    family: one-peak
    radius: 1e-4
    stability: true
  plane-one-peak-c1.1:
    group: solitary
    picture: solitary
    c: 1.1
    L: [inf, inf]
    family: one-peak
    radius: 1e-6
    stability: true
  plane-one-peak-c1.3:
    group: solitary
    c: 1.3
    L: [inf, inf]
    family: one-peak
    radius: 1e-6
    stability: true
  plane-one-peak-c1.385:
    group: solitary
    c: 1.385
    L: [inf, inf]
    family: one-peak
    radius: 1e-4
    stability: true
  plane-one-peak-c1.39:
    group: solitary
    picture: solitary
    c: 1.39
    L: [inf, inf]
    family: one-peak
    radius: 1e-4
    stability: true
  plane-one-peak-c1.41:  # no verdict: an eigenvalue that is odd in x1 lies too near 0 to be signed
    group: solitary
    c: 1.41
    L: [inf, inf]
    family: one-peak
    radius: 1e-3
  plane-two-peak-c0.9:
    group: solitary
    c: 0.9
    L: [inf, inf]
    family: two-peak
    radius: 1e-6
    stability: true
  plane-two-peak-c1.3:
    group: solitary
    picture: solitary
    c: 1.3
    L: [inf, inf]
    family: two-peak
    radius: 1e-6
    stability: true
  plane-two-peak-c1.4:
    group: solitary
    c: 1.4
    L: [inf, inf]
    family: two-peak
    radius: 1e-4
    stability: true
  plane-pair-c1.3:  # unstable only to modes that are odd in x2
    group: solitary
    c: 1.3
    L: [inf, inf]
    peaks: [5.1]
    radius: 1e-6
    stability: true
  plane-one-peak-c1.388437:  # the speed at which one peak loses its stability lies between these two
    group: solitary
    c: 1.388437
    L: [inf, inf]
    family: one-peak
    radius: 1e-8
    stability: true
  plane-one-peak-c1.388439:
    group: solitary
    c: 1.388439
    L: [inf, inf]
    family: one-peak
    radius: 1e-8
    stability: true
  strip-one-peak-c1.2:
    group: solitary
    c: 1.2
    q: [0, 0.24]
    family: one-peak
    radius: 1e-6
    stability: true
  line-one-peak-c1.3:
    group: solitary
    c: 1.3
    L: [inf]
    family: one-peak
    radius: 1e-6
    stability: true
  space-one-peak-c1.2:
    group: solitary
    c: 1.2
    L: [inf, inf, inf]
    family: one-peak
    radius: 1e-3
    stability: true
  plane-townes:
    group: solitary
    equation: Laplacian u - u + u^3
    L: [inf, inf]
    guess: 2.2*sech(1.2*r)
    radius: 1e-6
    stability: true
  plane-swift-hohenberg-hexagon:
    group: solitary
    equation: (1 + Laplacian)^2 u + 0.32 u - 1.6 u^2 + u^3
    L: [inf, inf]
    guess: exp(-(r/10.5)^4) * (0.14 + 0.38*(cos(x1) + 2*cos(x1/2)*cos(sqrt(3)*x2/2)))
    radius: 1e-6
    flow: gradient

  # The stability of the paper's six periodic waves.
  stability-one-peak-c1.1:
    group: stability
    c: 1.1
    q: [pi/50, pi/40]
    family: one-peak
    radius: 1e-5
    stability: true
  stability-one-peak-c1.3:
    group: stability
    c: 1.3
    q: [0.05, 0.1]
    family: one-peak
    radius: 1e-5
    stability: true
  stability-two-peak-c1.3:
    group: stability
    c: 1.3
    q: [0.05, 0.1]
    family: two-peak
    radius: 1e-5
    stability: true
  stability-one-two-peak-c1.3:
    group: stability
    c: 1.3
    q: [0.025, 0.1]
    family: one-two-peak
    radius: 1e-5
    stability: true
  stability-two-peak-c0.9:
    group: stability
    c: 0.9
    q: [0.1, 0.1]
    family: two-peak
    radius: 1e-5
    stability: true
  stability-two-peak-c1.4:
    group: stability
    c: 1.4
    q: [0.05, 0.1]
    family: two-peak
    radius: 1e-5
    stability: true

  # A solitary wave for every speed in a range.
  plane-branch-one-peak:
    group: solitary-branches
    c: {from: 0.5, to: 1.385}
    L: [inf, inf]
    family: one-peak
    radius: 1e-4
    stability: true
  plane-branch-critical:  # continues the branch above
    group: solitary-branches
    c: {from: 1.385, to: 1.4}
    L: [inf, inf]
    family: one-peak
    radius: 1e-4
    stability: true
  line-branch-one-peak:
    group: solitary-branches
    c: {from: 0.7, to: 1.41}
    L: [inf]
    family: one-peak
    radius: 1e-6
    stability: true
  line-branch-fast:  # continues the branch above
    group: solitary-branches
    c: {from: 1.41, to: 1.414}
    L: [inf]
    family: one-peak
    radius: 1e-6

  # Waves of other equations, with the verdict for their flow if they have one.
  plane-swift-hohenberg-square: {group: literature, flow: gradient, L: [inf, inf], equation: (1 + Laplacian)^2 u + 0.28 u - 1.6 u^2 + u^3, guess: 1.55*exp(-r^2/4.5) + 1.1*exp(-((x1^2-26)^2+(x2^2-26)^2)/520) - 0.22*exp(-(r/11)^4)}
  line-kawahara: {group: literature, flow: kdv, L: [inf], equation: D1^4 u - D1^2 u + 36/169 * u - u^2/2, guess: 0.6*sech(x/7)^4}
  plane-zakharov-kuznetsov: {group: literature, flow: kdv, L: [inf, inf], equation: Laplacian u - u + u^2, guess: 2.4*sech(r)}
  plane-cubic-quintic: {group: literature, flow: nls, L: [inf, inf], equation: Laplacian u - u + u^3 - u^5/10, guess: 2*sech(r)}
  line-branch-cubic-beam: {group: literature, flow: beam, L: [inf], c: {from: 1, to: 1.37}, equation: D1^4 u + c^2 D1^2 u + u - u^3, guess: cos(0.8*x)*sech(0.5*x)}
  plane-saturable: {group: literature, flow: nls, L: [inf, inf], equation: Laplacian u - u + u^3/(1 + 0.3 u^2), guess: 3*sech(0.7*r), radius: 1e-6}
  square-emden: {group: literature, L: [1, 1], symmetry: [odd, odd], equation: Laplacian u + u^3, guess: 6.5*sin(pi*x)*sin(pi*y), radius: 1e-6}
  torus-allen-cahn: {group: literature, flow: gradient, L: [5, 5], symmetry: [odd, odd], equation: Laplacian u + u - u^3, guess: 0.6*sin(pi*x/5)*sin(pi*y/5), radius: 1e-6}

  # Patterns of systems. docs/using/results.md names their sources.
  plane-gray-scott-spike:
    group: systems
    equation: &gray-scott
      - lambda1 Laplacian u - u + (v + 1 - lambda1 u) u^2
      - Laplacian v - lambda2 v + (lambda1 lambda2 - 1) u
    unknowns: [u, v]
    set: {lambda1: 1/9, lambda2: 10}
    L: [inf, inf]
    guess: 2.7*sech(2.2*r)^2; 0.02*sech(r)^2
    radius: 1e-6
  plane-gray-scott-ring:
    group: systems
    equation: *gray-scott
    unknowns: [u, v]
    set: {lambda1: 0.0567, lambda2: 3.73}
    L: [inf, inf]
    guess: 3.1*sech(1.5*(r - 1.9))^2; -0.45*sech(r - 1.9)
    radius: 1e-5
  line-glycolysis:
    group: systems
    equation:
      - 0.045^2 u'' - u + 0.4 v + u^2 v
      - v'' - 0.4 v - u^2 v + 0.44
    unknowns: [u, v]
    L: [inf]
    background: [0.44, 0.74123989]
    guess: 0.44 + 3.8*sech(20*x); 0.741 - 0.42*sech(2*x)
    radius: 1e-6
  line-brusselator:
    group: systems
    equation:
      - 0.05^2 u'' - 1.51 u + u^2 v + 0.3
      - v'' + 0.51 u - u^2 v
    unknowns: [u, v]
    L: [inf]
    background: [0.3, 1.7]
    guess: 0.3 + 0.68*sech(10*x); 1.7 - 0.22*sech(0.7*x)
    radius: 1e-6
  line-thomas:
    group: systems
    equation: &thomas
      - nu u'' + nu4 - u - 8 u v/(1 + u + u^2)
      - v'' + 0.28 (nu5 - v) - 8 u v/(1 + u + u^2)
    unknowns: [u, v]
    set: {nu: 1.1664, nu4: 39.1, nu5: 150}
    L: [inf]
    background: [1.10239751, 14.29427683]
    guess: 1.102 + 5*exp(-(0.6*x)^2); 14.294 + 10.5*exp(-(0.6*x)^2)
    radius: 1e-6
  circle-thomas:
    group: systems
    equation: *thomas
    unknowns: [u, v]
    set: {nu: 0.1764, nu4: 21, nu5: 67.46981860371494}
    L: [5]
    guess: 5.8 + 0.46*cos(3*pi*x/5); 13.2 + 0.2*cos(3*pi*x/5)
    radius: 1e-6
  plane-fitzhugh-nagumo-spot:
    group: systems
    equation:
      - 0.09 Laplacian u + u - u^3 - 0.3 (1/2 + v/2 + w)
      - Laplacian v + u - v
      - 9 Laplacian w + u - w
    unknowns: [u, v, w]
    L: [inf, inf]
    background: [-0.85207973, -0.85207973, -0.85207973]
    guess: -0.852 + 0.92*(1 - tanh((r - 1.7)/0.45)); -0.852 + 1.06*sech(0.7*r); -0.852 + 0.32*sech(0.4*r)
    radius: 1e-5

  # An unknown speed, and folds. The value of that parameter is only a start.
  line-fitzhugh-nagumo-pulse:
    group: parameters
    equation:
      - u'' + c u' + u (u - 0.1) (1 - u) - w
      - c w' + (u - 5 w)/100
    unknowns: [u, w]
    c: 0.47
    solve_for: [c]
    L: [inf]
    symmetry: [none]
    guess: 0.85*exp(-(x/8)^4) - 0.16*exp(-((x + 16)/7)^2); 0.11*exp(-((x + 7)/10)^2)
    radius: 1e-8
  line-fold-swift-hohenberg:
    group: parameters
    equation: (1 + D1^2)^2 u + mu u - 1.6 u^2 + u^3
    set: {mu: 0.207}
    fold: mu
    L: [inf]
    guess: 1.2*cos(x)*(1 - tanh(r - 9))/2
    radius: 1e-8
  line-fold-bridge:  # where the curve of census-04 turns back
    group: parameters
    c: 1.3
    fold: c
    L: [inf]
    peaks: [5.06]
    radius: 1e-8
  plane-fold-bridge:  # where the curve of plane-pair-c1.3 turns back
    group: parameters
    c: 1.3
    fold: c
    L: [inf, inf]
    peaks: [5.1]
    radius: 1e-6
  line-fold-glycolysis:
    group: parameters
    equation:
      - nu u'' - u + 0.21 v + u^2 v
      - v'' - 0.21 v - u^2 v + 0.4154639603133325
    unknowns: [u, v]
    set: {nu: 0.0103}
    fold: nu
    L: [inf]
    background: [0.41546396, 1.08586715]
    guess: 0.415 + 1.4*sech(6*x); 1.086 - 0.38*sech(x)
    radius: 1e-8

  # Waves that are odd, or have no symmetry.
  line-uneven-unstable-c1.3:
    group: uneven
    c: 1.3
    L: [inf]
    symmetry: [none]
    peaks: [-7, 0, 10.2]
    radius: 1e-6
    stability: true
  line-uneven-stable-c1.3:
    group: uneven
    c: 1.3
    L: [inf]
    symmetry: [none]
    peaks: [-10.2, 0, 16.8]
    radius: 1e-6
    stability: true
  plane-uneven-c1.3:
    group: uneven
    c: 1.3
    L: [inf, inf]
    symmetry: [none, even]
    peaks: [-7, 0, 10.2]
    radius: 1e-4
    stability: true
  line-odd-cubic-beam:
    group: uneven
    equation: u'''' + c^2 u'' + u - u^3
    c: 1.3
    L: [inf]
    symmetry: [odd]
    guess: 0.8*sin(0.92*x)*sech(0.3*x)
    radius: 1e-6
    flow: beam

  # Different solitary waves on the line at one speed.
  census-01: {group: census, c: 1.3, L: [inf], peaks: [0], stability: true}
  census-02: {group: census, c: 1.3, L: [inf], peaks: [2.09], stability: true}
  census-03: {group: census, c: 1.3, L: [inf], peaks: [3.4], stability: true}
  census-04: {group: census, c: 1.3, L: [inf], peaks: [5.06], stability: true}
  census-05: {group: census, c: 1.3, L: [inf], peaks: [6.72], stability: true}
  census-06: {group: census, c: 1.3, L: [inf], peaks: [0, 6.78], stability: true}
  census-07: {group: census, c: 1.3, L: [inf], peaks: [3.62, 7.79], stability: true}
  census-08: {group: census, c: 1.3, L: [inf], peaks: [8.34], stability: true}
  census-09: {group: census, c: 1.3, L: [inf], peaks: [2.09, 9.04], stability: true}
  census-10: {group: census, c: 1.3, L: [inf], peaks: [5.21, 9.4], stability: true}
  census-11: {group: census, c: 1.3, L: [inf], peaks: [9.98], stability: true}
  census-12: {group: census, c: 1.3, L: [inf], peaks: [0, 10.13], stability: true}
  census-13: {group: census, c: 1.3, L: [inf], peaks: [3.38, 10.17], stability: true}
  census-14: {group: census, c: 1.3, L: [inf], peaks: [11.61], stability: true}
  census-15: {group: census, c: 1.3, L: [inf], peaks: [5.05, 11.86], stability: true}
  census-16: {group: census, c: 1.3, L: [inf], peaks: [2.1, 12.39], stability: true}
  census-17: {group: census, c: 1.3, L: [inf], peaks: [8.53, 12.72], stability: true}
  census-18: {group: census, c: 1.3, L: [inf], peaks: [0, 13.43], stability: true}
  census-19: {group: census, c: 1.3, L: [inf], peaks: [2.08, 9.31, 13.48], stability: true}
  census-20: {group: census, c: 1.3, L: [inf], peaks: [6.7, 13.5], stability: true}
  census-21: {group: census, c: 1.3, L: [inf], peaks: [3.41, 13.52], stability: true}
  census-22: {group: census, c: 1.3, L: [inf], peaks: [0, 6.77, 13.56], stability: true}
  census-23: {group: census, c: 1.3, L: [inf], peaks: [0, 10.3, 14.49], stability: true}
  census-24: {group: census, c: 1.3, L: [inf], peaks: [3.62, 7.79, 14.73], stability: true}
  census-25: {group: census, c: 1.3, L: [inf], peaks: [0, 4.37, 14.77], stability: true}
  census-26: {group: census, c: 1.3, L: [inf], peaks: [8.32, 15.13], stability: true}
  census-27: {group: census, c: 1.3, L: [inf], peaks: [5.07, 15.19], stability: true}
  census-28: {group: census, c: 1.3, L: [inf], peaks: [0, 4.37, 11.72, 15.89], stability: true}
  census-29: {group: census, c: 1.3, L: [inf], peaks: [5.01, 11.99, 16.17], stability: true}
  census-30: {group: census, c: 1.3, L: [inf], peaks: [5.21, 9.4, 16.35], stability: true}
  census-31: {group: census, c: 1.3, L: [inf], peaks: [0, 16.67], stability: true}
  census-32: {group: census, c: 1.3, L: [inf], peaks: [2.1, 12.53, 16.72], stability: true}
  census-33: {group: census, c: 1.3, L: [inf], peaks: [9.96, 16.77], stability: true}
  census-34: {group: census, c: 1.3, L: [inf], peaks: [3.4, 16.82], stability: true}
  census-35: {group: census, c: 1.3, L: [inf], peaks: [6.73, 16.85], stability: true}
  census-36: {group: census, c: 1.3, L: [inf], peaks: [0, 6.79, 16.9], stability: true}
  census-37: {group: census, c: 1.3, L: [inf], peaks: [0, 10.11, 16.93], stability: true}
  census-38: {group: census, c: 1.3, L: [inf], peaks: [3.39, 10.16, 16.94], stability: true}
  census-39: {group: census, c: 1.3, L: [inf], peaks: [3.42, 13.7, 17.89], stability: true}
  census-40: {group: census, c: 1.3, L: [inf], peaks: [3.62, 7.8, 18.08], stability: true}
  census-41: {group: census, c: 1.3, L: [inf], peaks: [8.34, 18.46], stability: true}
  census-42: {group: census, c: 1.3, L: [inf], peaks: [5.06, 18.51], stability: true}
  census-43: {group: census, c: 1.3, L: [inf], peaks: [5.05, 11.84, 18.62], stability: true}
  census-44: {group: census, c: 1.3, L: [inf], peaks: [8.53, 12.72, 19.66], stability: true}
