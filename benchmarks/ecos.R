# Times ECOS on one scenario with every antenna on: Rscript ecos.R SCENARIO.json REPEATS
# Prints the total power in watts and the median of ECOS's own set-up and solve time in seconds, which leaves R out.
suppressMessages({ library(ECOSolveR); library(Matrix); library(jsonlite) })
arguments <- commandArgs(trailingOnly = TRUE)
scenario <- fromJSON(arguments[1], simplifyDataFrame = FALSE)
as_complex <- function(z) z$re + 1i * z$im

antennas <- scenario$antennas
down <- scenario$downlink$users
up <- scenario$uplink$users
n <- antennas$count
leak <- as_complex(scenario$selfInterference) / sqrt(antennas$noiseW)
cross <- Mod(as_complex(scenario$crossChannel))

# Variables: Re w_k and Im w_k for each k, then sqrt(P_j), then t. A row is an affine function; its last entry is the constant.
beam_count <- 2 * n * length(down)
width <- beam_count + length(up) + 1
entry <- function(index, value) replace(numeric(width + 1), index, value)
beam <- function(k) 2 * n * (k - 1) + seq_len(2 * n)
amplitude <- function(j, gain) entry(beam_count + j, gain)
inner <- function(h, k) rbind(entry(beam(k), c(Re(h), Im(h))), entry(beam(k), c(-Im(h), Re(h))))
constant <- function(value) entry(width + 1, value)
stack <- function(indices, rows) do.call(rbind, lapply(indices, rows))

c1 <- lapply(seq_along(down), function(k) {
  h <- as_complex(down[[k]]$channel) / sqrt(down[[k]]$noiseW)
  rbind(inner(h, k)[1, ] / 10^(down[[k]]$minSinrDb / 20), stack(setdiff(seq_along(down), k), function(t) inner(h, t)),
        stack(seq_along(up), function(j) amplitude(j, cross[j, k] / sqrt(down[[k]]$noiseW))), constant(1))
})
c2 <- lapply(seq_along(up), function(j) {
  u <- lapply(up, function(user) as_complex(user$channel) / sqrt(antennas$noiseW))
  v <- u[[j]] / sqrt(sum(Mod(u[[j]])^2))
  gain <- function(r) Mod(sum(Conj(v) * u[[r]]))
  path <- as.vector(Conj(t(leak)) %*% v)
  rbind(amplitude(j, gain(j) / 10^(up[[j]]$minSinrDb / 20)), stack(setdiff(seq_along(up), j), function(r) amplitude(r, gain(r))),
        stack(seq_along(down), function(k) inner(path, k)), constant(1))
})
c3 <- lapply(seq_len(n), function(l) rbind(constant(sqrt(antennas$maxPowerW)), stack(seq(l, beam_count, by = n), function(i) entry(i, 1))))
c4 <- stack(seq_along(up), function(j) constant(sqrt(up[[j]]$maxPowerW)) - amplitude(j, 1))
costs <- c(rep(scenario$downlink$weight / scenario$downlink$amplifierEfficiency, beam_count),
           sapply(up, function(user) user$weight / scenario$uplink$amplifierEfficiency))
epigraph <- rbind(entry(width, 1), stack(seq_along(costs), function(i) entry(i, sqrt(costs[i]))))

cones <- c(c1, c2, c3, list(epigraph))
rows <- rbind(c4, do.call(rbind, cones))
G <- as(Matrix(-rows[, seq_len(width)], sparse = TRUE), "generalMatrix")
runs <- lapply(seq_len(as.integer(arguments[2])), function(run) {
  ECOS_csolve(c = entry(width, 1)[seq_len(width)], G = G + 0, h = rows[, width + 1], dims = list(l = nrow(c4), q = sapply(cones, nrow), e = 0L))
})
stopifnot(runs[[1]]$retcodes[["exitFlag"]] %in% c(0, 10))
power <- scenario$staticPowerW + n * antennas$activePowerW + runs[[1]]$x[width]^2
cat(sprintf("%.9g %.9g\n", power, median(sapply(runs, function(run) run$timing[["runtime"]]))))
