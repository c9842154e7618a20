//! candle's tensors, whose rank and dtype are known only at run time.
//!
//! On the CPU the elements are read where they are. From another device they are first copied to it.

use alloc::string::ToString;
use core::ops::Deref;

use candle_core::{CpuStorage, DType, Device, Layout, Storage, Tensor, Var};

use crate::inspect::kinds::DynamicScalar;
use crate::inspect::types::Primitive;
use crate::inspect::{
    Everything, Lens, No, Optionals, References, Through, Unknown, Unreadable, Value, With,
    Wrapper, kind,
};
use crate::number::{Class, Number, Precision, Scalar, SmallVec, Type};
use crate::scan::{Lane, LaneTest, Test};

/// How many elements are read at a time.
const BATCH: usize = 64;

/// An element of any dtype. Rust code gets its `f64`.
pub struct Element {
    dtype: DType,
    number: Number,
    float: f64,
}

impl Value for Tensor {
    type Kind = Primitive;
}

impl Lens<Tensor> for Primitive {
    parts!(Tensor: kind::Array, Element);

    #[inline]
    fn classes() -> Class {
        Class::Array
    }

    #[inline]
    fn len(tensor: &Tensor) -> usize {
        tensor.elem_count()
    }

    #[inline]
    fn rank(tensor: &Tensor, _: bool) -> usize {
        tensor.rank()
    }

    #[inline]
    fn axis_len(tensor: &Tensor, axis: usize, _: bool) -> usize {
        tensor.dims()[axis]
    }

    #[inline]
    fn lend_shape(tensor: &Tensor) -> Option<&[usize]> {
        Some(tensor.dims())
    }

    #[inline]
    fn item_class(tensor: &Tensor) -> Option<Class> {
        Some(class_of(tensor.dtype()))
    }

    fn item_name(tensor: &Tensor) -> Option<&'static str> {
        Some(tensor.dtype().as_str())
    }

    fn repeats(tensor: &Tensor, axis: usize) -> bool {
        tensor.stride()[axis] == 0
    }

    fn visit(tensor: &Tensor, mut test: impl FnMut(&Element) -> bool) -> Result<bool, Unreadable> {
        visit_elements(tensor, Walk::RowMajor, &mut test)
            .map_err(|error| Unreadable(error.to_string()))
    }

    fn visit_with_repeats(
        tensor: &Tensor,
        mut test: impl FnMut(&Element) -> bool,
    ) -> Result<bool, Unreadable> {
        visit_elements(tensor, Walk::WithRepeats, &mut test)
            .map_err(|error| Unreadable(error.to_string()))
    }

    fn scan<I: ?Sized, L: Lens<I>>(tensor: &Tensor, test: &impl Test) -> Option<bool> {
        fn scan<P: Lane>(data: &[P], layout: &Layout, test: &impl Test) -> Option<bool> {
            let test = test.for_lanes()?;
            Some(all_runs(layout, Walk::AnyOrder, &mut |start, len| {
                test.all(&data[start..start + len])
            }))
        }

        let tensor = on_cpu(tensor).ok()?;
        let (storage, layout) = tensor.storage_and_layout();
        match &*storage {
            Storage::Cpu(CpuStorage::U8(data)) => scan(data, layout, test),
            Storage::Cpu(CpuStorage::U32(data)) => scan(data, layout, test),
            Storage::Cpu(CpuStorage::I16(data)) => scan(data, layout, test),
            Storage::Cpu(CpuStorage::I32(data)) => scan(data, layout, test),
            Storage::Cpu(CpuStorage::I64(data)) => scan(data, layout, test),
            Storage::Cpu(CpuStorage::F32(data)) => scan(data, layout, test),
            Storage::Cpu(CpuStorage::F64(data)) => scan(data, layout, test),
            _ => None,
        }
    }
}

#[inline]
fn class_of(dtype: DType) -> Class {
    match dtype {
        DType::U8 => Class::Uint8,
        DType::U32 => Class::Uint32,
        DType::I16 => Class::Int16,
        DType::I32 => Class::Int32,
        DType::I64 => Class::Int64,
        DType::BF16 => Class::BFloat16,
        DType::F16 => Class::Float16,
        DType::F32 => Class::Float32,
        DType::F64 => Class::Float64,
        _ if dtype.is_int() => Class::OtherInt,
        _ => Class::OtherFloat,
    }
}

fn on_cpu(tensor: &Tensor) -> candle_core::Result<Tensor> {
    if tensor.device().is_cpu() {
        Ok(tensor.clone())
    } else {
        tensor.to_device(&Device::Cpu)
    }
}

/// The tensor is locked only while a batch is read. `test` may run the user's code, and if that
/// locked it again, it would wait for any writer that is waiting for us.
fn visit_elements(
    tensor: &Tensor,
    walk: Walk,
    test: &mut dyn FnMut(&Element) -> bool,
) -> candle_core::Result<bool> {
    let tensor = on_cpu(tensor)?;
    let dtype = tensor.dtype();
    let mut indices = SmallVec::<usize, BATCH>::default();
    let mut is_readable = true;
    let mut test_batch = |indices: &mut SmallVec<usize, BATCH>| {
        let numbers = read(&tensor, indices);
        indices.truncate(0);
        is_readable = numbers.is_some();
        numbers.is_some_and(|numbers| {
            numbers.iter().all(|&number| {
                test(&Element {
                    dtype,
                    number,
                    float: number.float(),
                })
            })
        })
    };
    let mut test_run = |start, len| {
        (start..start + len).all(|index| {
            indices.push(index);
            indices.len() < BATCH || test_batch(&mut indices)
        })
    };
    let holds = all_runs(tensor.layout(), walk, &mut test_run) && test_batch(&mut indices);
    if is_readable {
        Ok(holds)
    } else {
        Err(candle_core::Error::UnsupportedDTypeForOp(
            dtype,
            "reading elements",
        ))
    }
}

fn read(tensor: &Tensor, indices: &[usize]) -> Option<SmallVec<Number, BATCH>> {
    let precision = match tensor.dtype() {
        DType::F8E4M3 => Precision::Narrow(4, -9),
        dtype => Precision::of(class_of(dtype)),
    };
    let float = |value: f64| Number::Float(value, precision);
    let (storage, _) = tensor.storage_and_layout();
    let Storage::Cpu(storage) = &*storage else {
        return None;
    };
    let number: &dyn Fn(usize) -> Number = match storage {
        CpuStorage::U8(data) => &|index| Number::Int(data[index].into()),
        CpuStorage::U32(data) => &|index| Number::Int(data[index].into()),
        CpuStorage::I16(data) => &|index| Number::Int(data[index].into()),
        CpuStorage::I32(data) => &|index| Number::Int(data[index].into()),
        CpuStorage::I64(data) => &|index| Number::Int(data[index].into()),
        CpuStorage::BF16(data) => &|index| float(data[index].into()),
        CpuStorage::F16(data) => &|index| float(data[index].into()),
        CpuStorage::F32(data) => &|index| float(data[index].into()),
        CpuStorage::F64(data) => &|index| float(data[index]),
        CpuStorage::F8E4M3(data) => &|index| float(data[index].to_f64()),
        _ => return None,
    };
    Some(indices.iter().map(|&index| number(index)).collect())
}

/// How the elements are taken. A broadcast axis is visited only once, but for `WithRepeats`.
#[derive(Clone, Copy, PartialEq)]
enum Walk {
    AnyOrder,
    RowMajor,
    WithRepeats,
}

/// Tests the start and the length of each stretch of adjacent elements.
fn all_runs(layout: &Layout, walk: Walk, test: &mut dyn FnMut(usize, usize) -> bool) -> bool {
    fn from(
        start: usize,
        dims: &[usize],
        strides: &[usize],
        walk: Walk,
        test: &mut dyn FnMut(usize, usize) -> bool,
    ) -> bool {
        match (dims, strides) {
            ([len], [1]) => test(start, *len),
            ([_, dims @ ..], [0, strides @ ..]) if walk != Walk::WithRepeats => {
                from(start, dims, strides, walk, test)
            }
            ([len, dims @ ..], [stride, strides @ ..]) => {
                (0..*len).all(|index| from(start + index * stride, dims, strides, walk, test))
            }
            _ => test(start, 1),
        }
    }

    let count = layout.shape().elem_count();
    if count == 0 {
        true
    } else if layout.is_contiguous() || walk == Walk::AnyOrder && is_dense(layout) {
        test(layout.start_offset(), count)
    } else {
        from(
            layout.start_offset(),
            layout.dims(),
            layout.stride(),
            walk,
            test,
        )
    }
}

/// Whether the elements fill one stretch, as those of a transposed or permuted tensor do.
fn is_dense(layout: &Layout) -> bool {
    let axes = layout.dims().iter().zip(layout.stride());
    let count = layout.shape().elem_count();
    let mut covered = 1;
    while covered < count {
        match axes
            .clone()
            .find(|&(&len, &stride)| len > 1 && stride == covered)
        {
            Some((len, _)) => covered *= len,
            None => return false,
        }
    }
    true
}

impl Value for Element {
    // With a bare lens here, Rust code would get the `Element` itself, and not its `f64`.
    type Kind = With<Unknown, Primitive>;
}

impl Lens<Element> for Primitive {
    parts!(Element: DynamicScalar);

    #[inline]
    fn classes() -> Class {
        Class::Number
    }

    #[inline]
    fn class(element: &Element) -> Class {
        class_of(element.dtype)
    }

    #[inline]
    fn scalar(element: &Element) -> Scalar<'_> {
        Scalar::Number(element.number)
    }

    fn type_of(element: &Element) -> Type {
        match element.dtype {
            DType::U8 => Type::of::<u8>(),
            DType::U32 => Type::of::<u32>(),
            DType::I16 => Type::of::<i16>(),
            DType::I32 => Type::of::<i32>(),
            DType::I64 => Type::of::<i64>(),
            DType::BF16 => Type::of::<half::bf16>(),
            DType::F16 => Type::of::<half::f16>(),
            DType::F32 => Type::of::<f32>(),
            DType::F64 => Type::of::<f64>(),
            _ => Type::of::<F8E4M3>(),
        }
    }

    fn stands_for(element: &Element, wanted: Type) -> bool {
        Self::type_of(element).id == wanted.id
    }
}

/// Names the one other dtype that can be read.
struct F8E4M3;

macro_rules! hand_over_as_f64 {
    ($($counted_by:ident)*) => {$(
        impl Wrapper<$counted_by> for Element {
            type Inner = f64;
            type Optional = No;

            #[inline]
            fn inner(&self) -> Option<&f64> {
                Some(&self.float)
            }
        }
    )*};
}

hand_over_as_f64!(References Optionals);

impl Deref for Element {
    type Target = f64;

    #[inline]
    fn deref(&self) -> &f64 {
        &self.float
    }
}

impl Value for Var {
    type Kind = Through<Primitive>;
}

impl Wrapper<Everything> for Var {
    type Inner = Tensor;
    type Optional = No;

    #[inline]
    fn inner(&self) -> Option<&Tensor> {
        Some(self)
    }
}
