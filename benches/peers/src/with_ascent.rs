//! The workloads for Ascent, each compiled in its serial and its parallel form.

/// Ascent's macros make one function of a whole program, so the form must be chosen by a macro.
macro_rules! workloads {
    ($form:ident, $run:ident) => {
        // The lints concern code that Ascent generates.
        #[allow(clippy::all, unused_variables)]
        pub(crate) mod $form {
            use ascent::aggregators::count;

            use crate::{Job, Solver};

            pub(crate) fn solver(workload: &str) -> Option<Solver> {
                Some(match workload {
                    "closure-dense" => closure_dense,
                    "closure-sparse" => closure_sparse,
                    "reach" => reach,
                    "same-generation" => same_generation,
                    "points-to" => points_to,
                    "aliasing" => aliasing,
                    "definitions" => definitions,
                    "triangles" => triangles,
                    "report" => report,
                    _ => return None,
                })
            }

            fn closure_dense(job: &mut Job) {
                let result = ascent::$run! {
                    relation edge(u32, u32) = collect(job.numbers("edge"));
                    relation path(u32, u32);
                    path(x, y) <-- edge(x, y);
                    path(x, z) <-- path(x, y), edge(y, z);
                };
                finish!(job, result, path);
            }

            fn closure_sparse(job: &mut Job) {
                let result = ascent::$run! {
                    relation parent(u32, u32) = collect(job.numbers("parent"));
                    relation ancestor(u32, u32);
                    ancestor(n, p) <-- parent(n, p);
                    ancestor(n, a) <-- ancestor(n, p), parent(p, a);
                };
                finish!(job, result, ancestor);
            }

            fn reach(job: &mut Job) {
                let result = ascent::$run! {
                    relation edge(u32, u32) = collect(job.numbers("edge"));
                    relation reached(u32);
                    reached(0);
                    reached(y) <-- reached(x), edge(x, y);
                };
                finish!(job, result, reached);
            }

            fn same_generation(job: &mut Job) {
                let result = ascent::$run! {
                    relation parent(u32, u32) = collect(job.numbers("parent"));
                    relation same(u32, u32);
                    same(x, y) <-- parent(x, p), parent(y, p), if x != y;
                    same(x, y) <-- same(a, b), parent(x, a), parent(y, b);
                };
                finish!(job, result, same);
            }

            fn points_to(job: &mut Job) {
                let (allocs, assigns) = (job.symbols("alloc"), job.symbols("assign"));
                let (loads, stores) = (job.symbols("load"), job.symbols("store"));
                let result = ascent::$run! {
                    relation alloc(u32, u32) = collect(allocs);
                    relation assign(u32, u32) = collect(assigns);
                    relation load(u32, u32, u32) = collect(loads);
                    relation store(u32, u32, u32) = collect(stores);
                    relation points_to(u32, u32);
                    relation field_points_to(u32, u32, u32);
                    points_to(v, o) <-- alloc(v, o);
                    points_to(v, o) <-- assign(v, w), points_to(w, o);
                    field_points_to(b, f, o) <-- store(v, f, w), points_to(v, b), points_to(w, o);
                    points_to(v, o) <-- load(v, w, f), points_to(w, b), field_points_to(b, f, o);
                };
                finish!(job, result, points_to, field_points_to);
            }

            fn aliasing(job: &mut Job) {
                let result = ascent::$run! {
                    relation assign(u32, u32) = collect(job.numbers("assign"));
                    relation deref(u32, u32) = collect(job.numbers("deref"));
                    relation flow(u32, u32);
                    relation value_alias(u32, u32);
                    relation memory_alias(u32, u32);
                    flow(x, y), flow(x, x), flow(y, y), memory_alias(x, x), memory_alias(y, y) <-- assign(x, y);
                    flow(x, y) <-- assign(x, z), memory_alias(z, y);
                    flow(x, y) <-- flow(x, z), flow(z, y);
                    memory_alias(x, w) <-- deref(y, x), value_alias(y, z), deref(z, w);
                    value_alias(x, y) <-- flow(z, x), flow(z, y);
                    value_alias(x, y) <-- flow(z, x), memory_alias(z, w), flow(w, y);
                };
                finish!(job, result, flow, value_alias, memory_alias);
            }

            fn definitions(job: &mut Job) {
                let result = ascent::$run! {
                    relation next(u32, u32) = collect(job.numbers("next"));
                    relation defines(u32, u32) = collect(job.numbers("defines"));
                    relation reaches(u32, u32, u32);
                    reaches(q, v, d) <-- defines(d, v), next(d, q);
                    reaches(q, v, d) <-- reaches(p, v, d), !defines(p, v), next(p, q);
                };
                finish!(job, result, reaches);
            }

            fn triangles(job: &mut Job) {
                // Ascent keeps repeated input rows, and hubs would multiply them.
                let mut edges: Vec<(u32, u32)> = job.numbers("edge");
                edges.sort_unstable();
                edges.dedup();
                let result = ascent::$run! {
                    relation edge(u32, u32) = collect(edges);
                    relation triangle(u32, u32, u32);
                    triangle(x, y, z) <-- edge(x, y), edge(y, z), edge(z, x);
                };
                finish!(job, result, triangle);
            }

            fn report(job: &mut Job) {
                let (methods, calls) = (job.symbols("method"), job.symbols("call"));
                let is_getter = |name: &u32| job.text(*name).contains("get");
                let result = ascent::$run! {
                    relation method(u32, u32, u32) = collect(methods);
                    relation call(u32, u32, u32) = collect(calls);
                    relation getter_use(u32, u32);
                    relation uncalled(u32);
                    relation popular(u32, u32);
                    getter_use(c, m) <-- method(m, owner, name), if is_getter(name),
                        call(_, from, m), method(from, c, _), if c != owner;
                    uncalled(m) <-- method(m, _, _), !call(_, _, m);
                    popular(m, n as u32) <-- method(m, _, _), agg n = count() in call(_, _, m), if n > 8;
                };
                finish!(job, result, getter_use, uncalled, popular);
            }

            fn collect<Row, Rows: FromIterator<Row>>(rows: Vec<Row>) -> Rows {
                rows.into_iter().collect()
            }
        }
    };
}

/// Reports the named relations, and spares the peer the time of freeing its indexes.
macro_rules! finish {
    ($job:ident, $result:ident, $($relation:ident),+) => {
        let result = std::mem::ManuallyDrop::new($result);
        $($job.finish(stringify!($relation), result.$relation.len(), result.$relation.iter().copied());)+
    };
}

workloads!(serial, ascent_run);
workloads!(parallel, ascent_run_par);
