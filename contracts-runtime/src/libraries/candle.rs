//! candle's tensors, whose rank and dtype are known only at run time.
//!
//! On the CPU the elements are read where they are. From another device they are first copied to it.

use alloc::string::ToString;
use core::ops::Deref;

use candle_core::{CpuStorage, DType, Device, Layout, Storage, Tensor, Var};

use crate::__private::expect::DynamicScalar;
use crate::__private::scan::{Lane, Sieve, scanner};
use crate::__private::{
    Class, Everything, Lens, Number, Precision, Primitive, Scalar, Through, Unreadable, Wrapper, parts,
};
use crate::{Value, kind};

/// An element of any dtype. A predicate on it takes `&f64`.
pub struct Element {
    class: Class,
    number: Number,
    float: f64,
}

impl Value for Tensor {
    type Kind = Primitive;
}

impl Lens<Tensor> for Primitive {
    parts!(kind::Array, Element);

    #[inline]
    fn classes() -> Class {
        Class::ARRAY
    }

    #[inline]
    fn len(tensor: &Tensor) -> usize {
        tensor.elem_count()
    }

    #[inline]
    fn rank(tensor: &Tensor, _: usize) -> usize {
        tensor.rank()
    }

    #[inline]
    fn axis_len(tensor: &Tensor, axis: usize) -> usize {
        tensor.dims()[axis]
    }

    #[inline]
    fn item_class(tensor: &Tensor) -> Option<Class> {
        Some(class_of(tensor.dtype()))
    }

    fn item_name(tensor: &Tensor) -> &'static str {
        tensor.dtype().as_str()
    }

    fn visit(tensor: &Tensor, mut visit: impl FnMut(&Element) -> bool) -> Result<(), Unreadable> {
        visit_elements(tensor, &mut visit).map_err(|error| Unreadable(error.to_string()))
    }

    fn sift<I: ?Sized, L: Lens<I>>(tensor: &Tensor, sieve: &impl Sieve) -> bool {
        fn sift<P: Lane>(data: &[P], layout: &Layout, sieve: &impl Sieve) -> bool {
            scanner(sieve).is_some_and(|scan| all_runs(layout, true, &mut |start, len| scan(&data[start..start + len])))
        }

        let passes = on_cpu(tensor, &mut |storage, layout| match storage {
            CpuStorage::U8(data) => sift(data, layout, sieve),
            CpuStorage::U32(data) => sift(data, layout, sieve),
            CpuStorage::I16(data) => sift(data, layout, sieve),
            CpuStorage::I32(data) => sift(data, layout, sieve),
            CpuStorage::I64(data) => sift(data, layout, sieve),
            CpuStorage::F32(data) => sift(data, layout, sieve),
            CpuStorage::F64(data) => sift(data, layout, sieve),
            _ => false,
        });
        passes.unwrap_or(false)
    }
}

#[inline]
fn class_of(dtype: DType) -> Class {
    match dtype {
        DType::U8 => Class::UINT8,
        DType::U32 => Class::UINT32,
        DType::I16 => Class::INT16,
        DType::I32 => Class::INT32,
        DType::I64 => Class::INT64,
        DType::BF16 => Class::BFLOAT16,
        DType::F16 => Class::FLOAT16,
        DType::F32 => Class::FLOAT32,
        DType::F64 => Class::FLOAT64,
        _ if dtype.is_int() => Class::OTHER_INT,
        _ => Class::OTHER_FLOAT,
    }
}

fn on_cpu(tensor: &Tensor, read: &mut dyn FnMut(&CpuStorage, &Layout) -> bool) -> candle_core::Result<bool> {
    if !tensor.device().is_cpu() {
        return on_cpu(&tensor.to_device(&Device::Cpu)?, read);
    }
    let (storage, layout) = tensor.storage_and_layout();
    match &*storage {
        Storage::Cpu(storage) => Ok(read(storage, layout)),
        _ => Err(candle_core::Error::msg("the tensor's storage is not on its device")),
    }
}

fn visit_elements(tensor: &Tensor, visit: &mut dyn FnMut(&Element) -> bool) -> candle_core::Result<()> {
    let class = class_of(tensor.dtype());
    let float = |value: f64| Number::Float(value, Precision::of(class));
    let is_read = on_cpu(tensor, &mut |storage, layout| {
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
            _ => return false,
        };
        let mut visit_at = |index| {
            let number = number(index);
            visit(&Element { class, number, float: number.float() })
        };
        all_runs(layout, false, &mut |start, len| (start..start + len).all(&mut visit_at));
        true
    })?;
    if is_read { Ok(()) } else { Err(candle_core::Error::UnsupportedDTypeForOp(tensor.dtype(), "reading elements")) }
}

/// Tests the start and the length of each stretch of adjacent elements. They come in row-major
/// order unless `any_order`, in which case a broadcast axis is also visited only once.
fn all_runs(layout: &Layout, any_order: bool, test: &mut dyn FnMut(usize, usize) -> bool) -> bool {
    fn from(
        start: usize,
        dims: &[usize],
        strides: &[usize],
        skip_repeats: bool,
        test: &mut dyn FnMut(usize, usize) -> bool,
    ) -> bool {
        match (dims, strides) {
            ([len], [1]) => test(start, *len),
            ([_, dims @ ..], [0, strides @ ..]) if skip_repeats => from(start, dims, strides, true, test),
            ([len, dims @ ..], [stride, strides @ ..]) => {
                (0..*len).all(|index| from(start + index * stride, dims, strides, skip_repeats, test))
            }
            _ => test(start, 1),
        }
    }

    let count = layout.shape().elem_count();
    if count == 0 {
        true
    } else if layout.is_contiguous() || any_order && is_dense(layout) {
        test(layout.start_offset(), count)
    } else {
        from(layout.start_offset(), layout.dims(), layout.stride(), any_order, test)
    }
}

/// Whether the elements fill one stretch, as those of a transposed or permuted tensor do.
fn is_dense(layout: &Layout) -> bool {
    let (axes, count) = (layout.dims().iter().zip(layout.stride()), layout.shape().elem_count());
    let mut covered = 1;
    while covered < count {
        match axes.clone().find(|&(&len, &stride)| len > 1 && stride == covered) {
            Some((len, _)) => covered *= len,
            None => return false,
        }
    }
    true
}

impl Value for Element {
    type Kind = Primitive;
}

impl Lens<Element> for Primitive {
    parts!(DynamicScalar);

    #[inline]
    fn classes() -> Class {
        Class::NUMBER
    }

    #[inline]
    fn class(element: &Element) -> Class {
        element.class
    }

    #[inline]
    fn scalar(element: &Element) -> Scalar<'_> {
        Scalar::Number(element.number)
    }
}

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
    type Optional<Inside> = Inside;

    #[inline]
    fn inner(&self) -> Option<&Tensor> {
        Some(self)
    }
}
